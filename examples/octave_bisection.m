% A solver to cross-check: bisection in doubles, for pseudolinear problems with integer data.
%
%   exact-trop crosscheck "octave -q examples/octave_bisection.m" --family dense,ties --spread 9
%
% Its time grows with the size of the entries, so a large spread shows what a timeout looks like.
1;

function value = part(data, name, absent)
  value = data.(name);
  value(isnan(value)) = absent;  % jsondecode reads null as NaN
end

% The greatest z <= 0 with A z <= B z, or [] if the entries fall without end.
function z = greatest_solution(A, B, lowest)
  z = zeros(columns(A), 1);
  do
    before = z;
    room = max(B + z', [], 2) - A;
    room(A == -Inf) = Inf;
    z = min(z, min(room, [], 1)');
    if max(z) < 0 || min(z) < lowest
      z = [];
      return
    end
  until isequal(z, before)
end

data = jsondecode(fgetl(stdin));
p = part(data, "p", -Inf);
q = part(data, "q", Inf);
n = numel(p);
A = [part(data, "U", -Inf), part(data, "b", -Inf); -Inf(n), p; -q', -Inf];
right = [part(data, "V", -Inf), part(data, "d", -Inf)];
entries = [0; A(:); right(:)];
bound = 2 * (n + 1) * max(abs(entries(isfinite(entries)))) + 1;
solution_at = @(lambda) greatest_solution(A, [right; lambda + log(eye(n + 1))], -4 * bound);

if isempty(solution_at(bound))
  disp(jsonencode(struct("status", "infeasible")));
elseif ~isempty(solution_at(-bound))
  disp(jsonencode(struct("status", "unbounded")));
else
  low = -bound;
  high = bound;
  while high - low > 1 / 2  % the optimum is a multiple of 1/2
    middle = floor(low + high) / 2;
    if isempty(solution_at(middle))
      low = middle;
    else
      high = middle;
    end
  end
  z = solution_at(high);
  disp(jsonencode(struct("status", "optimal", "value", high, "x", z(1:n) - z(end))));
end
