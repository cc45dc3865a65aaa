%{
Comments and continuations anywhere, commas, bare row ends, expressions in
cells, extra columns, and an output that is not called mpc.
%}
function [net] = layout()
net.baseMVA = 50/5, net.bus = [ % a comment with ] and '
	1, 3, 0, 0, 0, 0, 1, 1, 0, 20, 1, 1.1, 0.9, 99
%	2	1	0	0	0	0	1	1	0	20	1	1.1	0.9	99
	%{
	3	1	0	0	0	0	1	1	0	20	1	1.1	0.9	99
	%}

	7 1 5 - 1 sqrt(9) 1/4 .5 ... the row goes on
	1 98e-2 -4/2 +20 1 1.1 0.9 99];
net.gen = [1 5 2 inf -inf 1.02 100 1 10 0;;];
net.branch = [1 7 5d-2 0.1 0.02 0 0 0 0.95 30. 1];
end
