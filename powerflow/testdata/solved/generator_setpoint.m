function mpc = generator_setpoint
% The setpoint is the generator's, not the bus's.
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  1 3 0 0 0 0 1 0.97 0 110 1 1.1 0.9;
  2 2 50 20 0 0 1 0.95 0 110 1 1.1 0.9;
];
mpc.gen = [
  1 0 0 300 -300 1.03 100 1 300 0;
  2 20 0 300 -300 1.02 100 1 300 0;
];
mpc.branch = [
  1 2 0.02 0.08 0 0 0 0 0 0 1;
];
