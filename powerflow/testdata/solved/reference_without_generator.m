function mpc = reference_without_generator
% With no live generator at the reference, the first PV bus takes over.
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  1 3 30 10 0 0 1 1 0 110 1 1.1 0.9;
  2 2 0 0 0 0 1 1 2 110 1 1.1 0.9;
  3 2 10 5 0 0 1 1 0 110 1 1.1 0.9;
];
mpc.gen = [
  1 0 0 300 -300 1 100 0 300 0;
  2 10 0 300 -300 1.02 100 1 300 0;
  3 15 0 300 -300 1.01 100 1 300 0;
];
mpc.branch = [
  1 2 0.02 0.08 0 0 0 0 0 0 1;
  2 3 0.02 0.08 0 0 0 0 0 0 1;
  1 3 0.02 0.08 0 0 0 0 0 0 1;
];
