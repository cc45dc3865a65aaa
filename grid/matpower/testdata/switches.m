% One if block switched off, and one switched on that edits chosen rows.
function mpc = switches
halve = 0;
pin = 1;
mpc.baseMVA = 10;
mpc.bus = [1 3 0 0 0 0 1 1 0 20 1 1.1 0.9; 7 1 4 3 0.25 0.5 1 0.98 -2 20 1 1.1 0.9];
mpc.gen = [1 0 2 Inf -Inf 1.02 100 1 5 0; 7 0 0 Inf 0 1 100 1 9 0];
mpc.branch = [1 7 0.05 0.1 0.02 0 0 0 0.95 30 1];
if halve
	mpc = scale_load(0.5, mpc);
end
if pin
	[GEN_BUS, PG, QG, QMAX, QMIN, VG, MBASE, GEN_STATUS, PMAX] = idx_gen;
	free = find(isinf(mpc.gen(:, QMIN)) & ...
	            isinf(mpc.gen(:, QMAX)));
	mpc.gen(free, PG) = mpc.gen(free, PMAX);
	mpc.gen(mpc.gen(:, PG) == 0, :) = [];
end
