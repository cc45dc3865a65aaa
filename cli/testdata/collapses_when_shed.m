function mpc = collapses_when_shed
% The line carries at most 500 MW, and without its load bus 2 would export 700.
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  1 3 0 0 0 0 1 1 0 110 1 1.1 0.9;
  2 1 800 0 0 0 1 1 0 110 1 1.1 0.9;
];
mpc.gen = [
  1 0 0 300 -300 1 100 1 300 0;
  2 700 0 0 0 1 100 1 700 0;
];
mpc.branch = [
  1 2 0 0.1 0 0 0 0 0 0 1;
];
