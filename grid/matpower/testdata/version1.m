% Version 1: the tables are separate outputs, known by their position.
function [S, nodes, units, lines, areas, costs] = version1
S = 10;
nodes = [1 3 0 0 0 0 1 1 0 20 1 1.1 0.9; 7 1 4 3 0.25 0.5 1 0.98 -2 20 1 1.1 0.9];
units = [1 5 2 Inf -Inf 1.02 100 1 10 0];
lines = [1 7 0.05 0.1 0.02 0 0 0 0.95 30 1];
areas = [1 1];
costs = [2 0 0 2 1 0];
return;
