function mpc = bus_numbers
% Bus numbers are neither consecutive nor in order.
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  900 1 30 10 0 0 1 1 0 110 1 1.1 0.9;
  7 3 0 0 0 0 1 1 0 110 1 1.1 0.9;
  42 1 50 20 0 0 1 1 0 110 1 1.1 0.9;
];
mpc.gen = [
  7 0 0 300 -300 1 100 1 300 0;
];
mpc.branch = [
  7 42 0.02 0.08 0 0 0 0 0 0 1;
  900 42 0.02 0.08 0 0 0 0 0 0 1;
];
