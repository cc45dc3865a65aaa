% No quirk: the network that every other file here describes in its own way.
function mpc = plain
mpc.version = '2';
mpc.baseMVA = 10;
mpc.bus = [
	1	3	0	0	0	0	1	1	0	20	1	1.1	0.9;
	7	1	4	3	0.25	0.5	1	0.98	-2	20	1	1.1	0.9;
];
mpc.gen = [
	1	5	2	Inf	-Inf	1.02	100	1	10	0;
];
mpc.branch = [
	1	7	0.05	0.1	0.02	0	0	0	0.95	30	1	-360	360;
];
