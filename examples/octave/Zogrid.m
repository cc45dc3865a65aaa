classdef Zogrid < handle
  % A zogrid problem to call from Octave 7 or later, or from MATLAB.
  %
  %   p = Zogrid('case', 33, 'budget', 5000, 'label', 'mine', 'out', 'results/mine');
  %   [f, g] = p.query(p.start);   % a point per column
  %   p.recommend(p.start);
  %   results = p.close();
  %
  % The options are the flags of `testbed serve`. The program is the one that
  % ZOGRID_TESTBED names, or else testbed on the PATH. In a method that the
  % testbed starts itself, with -alg exec:..., use p = Zogrid('attach').
  %
  % The run goes on after the errors zogrid:rejected (a bad point) and
  % zogrid:budget. A point that cannot be evaluated counts, and gives NaN.

  properties (SetAccess = private)
    lower, upper, start   % columns
    constraintCount, budget, remaining, seed, noise
    params                % the values of -param
    intervalSeconds = 0;  % by which a live problem moves on with each query
    delaySteps = 0;       % how late readings arrive; a query waits for its own, unless stream was called
  end

  properties (Access = private)
    link
  end

  methods
    function p = Zogrid(varargin)
      if isequal(varargin, {'attach'})
        p.link = ZogridLink();
      elseif mod(nargin, 2) == 0
        p.link = ZogridLink([{'serve'}, cellfun(@toFlag, varargin(1:2:end), varargin(2:2:end), 'UniformOutput', false)]);
      else
        error('zogrid:usage', 'options come in pairs of a name and a value');
      end
      problem = p.ask('');
      p.ask('{"type":"options","options":["failures","corrections"]}');
      p.lower = problem.lower;
      p.upper = problem.upper;
      p.start = min(max(problem.start, p.lower), p.upper);
      p.constraintCount = problem.constraint_count;
      p.budget = problem.budget;
      p.remaining = problem.budget;
      p.seed = problem.seed;
      p.noise = problem.noise;
      p.params = struct();
      if isfield(problem.settings, 'params'), p.params = problem.settings.params; end
      if isfield(problem, 'interval_seconds'), p.intervalSeconds = problem.interval_seconds; end
      if isfield(problem, 'delay_steps'), p.delaySteps = problem.delay_steps; end
    end

    function [f, g, w] = query(p, x)
      % The objective, the constraints and the measurements, each with a column per point.
      % Asking for the measurements marks the run grey box.
      if nargout > 2, p.structure(); end
      if isrow(x) && numel(p.start) > 1, x = x(:); end
      points = arrayfun(@(k) toList(x(:, k)), 1:size(x, 2), 'UniformOutput', false);
      reply = p.ask(['{"type":"query","points":[' strjoin(points, ',') ']}']);
      p.remaining = reply.remaining;
      f = toColumns(reply.objectives, numel(points));
      g = toColumns(reply.constraints, numel(points));
      if nargout > 2, w = toColumns(reply.measurements, numel(points)); end
    end

    function known = structure(p)
      % How the values follow from x and the measurements, which it counts from 0. This marks the run grey box.
      reply = p.ask('{"type":"options","options":["structure"]}');
      if ~isfield(reply, 'structure'), error('zogrid:rejected', 'this problem has no known structure'); end
      known = reply.structure;
    end

    function known = names(p)
      % The names of the variables and the constraints, and of the measurements once the run is grey box.
      reply = p.ask('{"type":"options","options":["names"]}');
      known = reply.names;
    end

    function stream(p)
      % From now on a point takes one step, and gets the values of the point delaySteps before it.
      reply = p.ask('{"type":"options","options":["stream"]}');
      p.budget = p.budget + reply.remaining - p.remaining;
      p.remaining = reply.remaining;
    end

    function recommend(p, x, y)
      % Makes x the present answer, with its multipliers y if given. This is free, and only this is scored.
      if nargin < 3, y = []; end
      p.ask(['{"type":"recommend","x":' toList(x) ',"y":' toList(y) '}']);
    end

    function results = close(p)
      % Ends the run, and returns what -json prints of it, or nothing when attached.
      results = p.link.finish('{"type":"done"}');
    end
  end

  methods (Access = private)
    function reply = ask(p, line)
      reply = p.link.exchange(line);
      switch reply.type
        case 'rejected'
          error('zogrid:rejected', '%s', reply.message);
        case 'refused'
          error('zogrid:budget', 'the query does not fit the budget, of which %d is left', reply.remaining);
      end
    end
  end
end

function word = toFlag(name, value)
  if islogical(value)
    value = mat2str(value);
  elseif isnumeric(value)
    value = regexprep(toList(value), '[\[\]]', '');
  end
  word = ['-' strrep(char(name), '_', '-') '=' char(value)];
end

function text = toList(numbers)
  % Octave's jsonencode keeps only 15 digits.
  text = '[]';
  if ~isempty(numbers)
    text = sprintf('%.17g,', numbers);
    text = ['[' text(1:end - 1) ']'];
  end
end

function table = toColumns(rows, count)
  % jsondecode makes a cell of empty rows, and of rows that are all null.
  if iscell(rows)
    rows = cell2mat(cellfun(@(row) row(:)', rows(:), 'UniformOutput', false));
  end
  table = reshape(rows, count, numel(rows) / count)';
end
