function mpc = low_voltage
% From this start, Newton's method finds the low-voltage solution, at 0.6 p.u. The normal one is at 0.8.
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  1 3 0 0 0 0 1 1 0 110 1 1.1 0.9;
  2 1 480 0 0 0 1 0.55 -55 110 1 1.1 0.9;
];
mpc.gen = [
  1 0 0 300 -300 1 100 1 300 0;
];
mpc.branch = [
  1 2 0 0.1 0 0 0 0 0 0 1;
];
