% A script with no function line, which builds its tables row by row.
clear all; clc
mpc = struct();
mpc.baseMVA = 10;
mpc.bus = [1 3 0 0 0 0 1 1 0 20 1 1.1 0.9];
mpc.bus(end+1, :) = [7 1 4 3 0.25 0.5 1 0.98 -2 20 1 1.1 0.9];
mpc.gen = [];
mpc.gen = [mpc.gen; 1 5 2 Inf -Inf 1.02 100 1 10 0];
mpc.branch = [1 7 0.05 0.1 0.02 zeros(1, 3) 0.95 30 1];
