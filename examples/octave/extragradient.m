% Coordinate extra-gradient as a zogrid method, for Octave 7 or later and MATLAB.
%
%   testbed -scenario convex -param step=0.09 -alg "exec:octave -q examples/octave/extragradient.m"

receive = @() jsondecode(input('', 's'));
list = @(v) ['[' regexprep(sprintf('%.17g,', v), ',$', '') ']'];
send = @(line) fprintf(1, '%s\n', line);
if exist('OCTAVE_VERSION', 'builtin'), flush = @() fflush(stdout); else, flush = @() 0; end

problem = receive();
step = 0.05;
if isfield(problem.settings, 'params') && isfield(problem.settings.params, 'step')
  step = problem.settings.params.step;
end
n = numel(problem.start);
x = problem.start;
y = zeros(problem.constraint_count, 1);
radius = min(1e-4, (problem.upper - problem.lower) / 2);

for iteration = 1:floor(problem.budget / (2 * (n + 1)))
  atX = x;
  atY = y;
  for half = 1:2
    % One batch: the point, then a probe on each coordinate, backward at an upper bound.
    offsets = radius .* (1 - 2 * (atX + radius > problem.upper));
    points = [atX, repmat(atX, 1, n) + full(diag(offsets))];
    rows = arrayfun(@(k) list(points(:, k)), 1:n + 1, 'UniformOutput', false);
    send(['{"type":"query","points":[' strjoin(rows, ',') ']}']);
    flush();
    reply = receive();

    constraints = zeros(n + 1, 0);
    if ~isempty(y), constraints = reply.constraints; end
    lagrangian = reply.objectives + constraints * atY;
    slope = (lagrangian(2:end) - lagrangian(1)) ./ (offsets + (offsets == 0));
    atX = min(max(x - step * slope, problem.lower), problem.upper);
    atY = min(max(y + step * constraints(1, :)', 0), 100);
  end
  x = atX;
  y = atY;
  send(['{"type":"recommend","x":' list(x) '}']);
end
send(['{"type":"recommend","x":' list(x) '}']);
send('{"type":"done"}');
flush();
