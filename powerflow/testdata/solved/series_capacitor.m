function mpc = series_capacitor
% A series capacitor cancels a line, so bus 2's diagonal block is zero.
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  1 3 0 0 0 0 1 1 0 110 1 1.1 0.9;
  2 1 0 0 0 0 1 1 0 110 1 1.1 0.9;
  3 1 50 20 0 0 1 1 0 110 1 1.1 0.9;
  4 1 10 5 0 0 1 1 0 110 1 1.1 0.9;
];
mpc.gen = [
  1 0 0 300 -300 1 100 1 300 0;
];
mpc.branch = [
  1 3 0.02 0.08 0 0 0 0 0 0 1;
  3 2 0 0.1 0 0 0 0 0 0 1;
  2 4 0 -0.1 0 0 0 0 0 0 1;
  1 4 0.02 0.08 0 0 0 0 0 0 1;
];
