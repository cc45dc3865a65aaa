function mpc = tap_side
% The tap is on the from side, whichever side has the higher voltage.
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  1 3 0 0 0 0 1 1 0 110 1 1.1 0.9;
  2 1 30 10 0 0 1 1 0 20 1 1.1 0.9;
  3 1 30 10 0 0 1 1 0 20 1 1.1 0.9;
];
mpc.gen = [
  1 0 0 300 -300 1 100 1 300 0;
];
mpc.branch = [
  1 2 0.02 0.08 0.04 0 0 0 0.95 0 1;
  3 1 0.02 0.08 0.04 0 0 0 0.95 -3 1;
];
