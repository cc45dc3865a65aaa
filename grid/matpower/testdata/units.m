% Ohms and kVA, converted by statements after the tables.
function mpc = units
mpc.baseMVA = 10;
mpc.bus = [
	1	3	0	0	0	0	1	1	0	20	1	1.1	0.9;
	7	1	5000	0	0.25	0.5	1	0.98	-2	20	1	1.1	0.9;
];
mpc.gen = [1 5 2 Inf -Inf 1.02 100 1 10 0];
mpc.branch = [1 7 2 4 0.02 0 0 0 0.95 30 1];

define_constants;
[~, ~, R, ...
    X] = idx_brch;
ohms = mpc.bus(1, BASE_KV)^2 / mpc.baseMVA;
mpc.branch(:, [R X]) = mpc.branch(:, R:X) / ohms;
factor = 0.8;
mpc.bus(:, [QD, PD]) = mpc.bus(:, PD) / 1e3 * [sin(acos(factor)), factor];
