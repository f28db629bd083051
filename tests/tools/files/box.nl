g3 1 1 0	# maximize w + log(x) - log(x) with w = x y, x + 2 y = 4, x >= 0.125
 2 1 1 0 1	# The solution is (2, 1) with objective 2 and multiplier -1.
 0 1	# It has a defined variable, a suffix and starting duals.
 0 0
 0 2 0
 0 0 0 1
 0 0 0 0 0
 2 2
 0 0
 0 0 1 0 0
S4 1 scaling_factor
0 1
V2 0 0
o2
v0
v1
C0
n0
O0 1
o0
v2
o1
o43
v0
o43
v0
d1
0 0.5
x2
0 1
1 0.5
r
4 4
b
2 0.125
3
k1
1
J0 2
0 1
1 2
G0 2
0 0
1 0
