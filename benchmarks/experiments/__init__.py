"""The paper's numerical experiments, and the pseudoquadratic ones that it left out."""
