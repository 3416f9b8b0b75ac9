import sys

from exact_trop.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
