% Statements outside the subset, which touch only what a power flow ignores.
function mpc = ignored_fields
mpc.baseMVA = 10;
mpc.bus = [1 3 0 0 0 0 1 1 0 20 1 1.1 0.9; 7 1 4 3 0.25 0.5 1 0.98 -2 20 1 1.1 0.9];
mpc.gen = [1 5 2 Inf -Inf 1.02 100 1 10 0];
mpc.branch = [1 7 0.05 0.1 0.02 0 0 0 0.95 30 1];
mpc.bus_name = {
	'North; 50% }';
	'St John''s ...' "say ""hi""";
};
mpc.gencost = repmat([2 0 0 3 0 1 0], size(mpc.gen, 1), 1);
mpc.gencost(:, end) = rand(1);
mpc.if.map = [1 -1];
mpc.dcline = [];
for k = 1:2
	mpc.bus_name{k} = sprintf('%d', k);
end
mpc.labels = cellfun(@(name) upper(name), mpc.bus_name, 'UniformOutput', false);
disp('loaded')
