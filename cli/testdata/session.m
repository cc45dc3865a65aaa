% What TestOctaveSession runs, in an empty folder.
1;

function refuses(action, identifier, words)
  try
    action();
  catch fault
    assert(fault.identifier, identifier);
    assert(~isempty(strfind(fault.message, words)), fault.message);
    return;
  end
  error('no error said: %s', words);
end

refuses(@() Zogrid('scenario', 'nowhere'), 'zogrid:failed', 'unknown scenario "nowhere"');

p = Zogrid('scenario', 'two-user', 'budget', 6, 'label', 'it''s $mine', 'out', 'my results');
[f, g] = p.query([5 2]);
assert([f, g], [16.5, 3], 1e-14);
refuses(@() p.query([5; 11]), 'zogrid:rejected', 'x[1] = 11 is outside');
refuses(@() p.recommend([1; NaN]), 'zogrid:rejected', 'NaN');
[f, g, w] = p.query([5 0 10; 2 0 10]);
assert([f; g], [16.5 0 66; 3 10 -10], 1e-13);
assert(w - w(1), g - g(1), 1e-13);
refuses(@() p.query(zeros(2, 3)), 'zogrid:budget', '2 is left');
p.recommend([6; 4], 3.2);
results = p.close();
assert(results.runs.solved_at, 4);
refuses(@() p.query([5; 2]), 'zogrid:closed', 'ended');

forgotten = Zogrid('scenario', 'two-user', 'budget', 6, 'seed', 2, 'label', 'it''s $mine', 'out', 'my results');
forgotten.recommend([6; 4]);
clear forgotten;

p = Zogrid('case', fullfile(fileparts(mfilename('fullpath')), 'collapses_when_shed.m'));
[f, g, w] = p.query([p.upper, p.lower]);
assert(isnan([f; g; w]), repmat([true, false], 5, 1));
[f, g] = p.query(p.upper);
assert(isnan([f, g]), [true, true]);

p = Zogrid('case', 33, 'scenario', 'solar', 'profile', 'cloudy', 'interval', '1h', 'delay', '1h');
known = p.names();
assert([p.delaySteps, p.remaining, numel(known.variables)], [1, 3, numel(p.start)]);
p.stream();
f = p.query([p.upper, p.start]);
assert([f(1), f(2) > 0, p.remaining, p.budget], [0, 1, 2, 4]);
