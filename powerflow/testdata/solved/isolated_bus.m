function mpc = isolated_bus
% An isolated bus takes its load, generator and branch out with it.
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  1 3 0 0 0 0 1 1 0 110 1 1.1 0.9;
  2 1 50 20 0 0 1 1 0 110 1 1.1 0.9;
  3 4 70 30 0 0 1 0.98 0 110 1 1.1 0.9;
];
mpc.gen = [
  1 0 0 300 -300 1 100 1 300 0;
  3 10 0 300 -300 1 100 1 300 0;
];
mpc.branch = [
  1 2 0.02 0.08 0 0 0 0 0 0 1;
  2 3 0.02 0.08 0.3 0 0 0 0 0 1;
];
