% Coordinate extra-gradient as a zogrid method, for Octave 7 or later and MATLAB.
%
%   testbed -scenario convex -param step=0.09 -alg "exec:octave -q examples/octave/extragradient.m"

addpath(fileparts(mfilename('fullpath')));
p = Zogrid('attach');
step = 0.05;
if isfield(p.params, 'step'), step = p.params.step; end
n = numel(p.start);
x = p.start;
y = zeros(p.constraintCount, 1);
radius = min(1e-4, (p.upper - p.lower) / 2);

p.recommend(x);
while p.remaining >= 2 * (n + 1)
  atX = x;
  atY = y;
  for half = 1:2
    % One batch: the point, then a probe on each coordinate, backward at an upper bound.
    offsets = radius .* (1 - 2 * (atX + radius > p.upper));
    [f, g] = p.query([atX, repmat(atX, 1, n) + full(diag(offsets))]);
    lagrangian = (f + atY' * g)';
    slope = (lagrangian(2:end) - lagrangian(1)) ./ (offsets + (offsets == 0));
    atX = min(max(x - step * slope, p.lower), p.upper);
    atY = min(max(y + step * g(:, 1), 0), 100);
  end
  x = atX;
  y = atY;
  p.recommend(x, y);
end
p.close();
