function mpc = parallel_branches
% Parallel branches add up, in either direction.
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  1 3 0 0 0 0 1 1 0 110 1 1.1 0.9;
  2 1 10 5 0 0 1 1 0 110 1 1.1 0.9;
  3 1 50 20 0 0 1 1 0 110 1 1.1 0.9;
];
mpc.gen = [
  1 0 0 300 -300 1 100 1 300 0;
];
mpc.branch = [
  1 2 0.02 0.08 0 0 0 0 0 0 1;
  1 2 0.02 0.08 0 0 0 0 0 0 1;
  2 3 0.02 0.08 0 0 0 0 0 0 1;
  3 2 0.01 0.2 0 0 0 0 1.02 0 1;
];
