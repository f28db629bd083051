g3 1 1 0	# minimize (x - 3)^2 + (y - 4)^2 + z with x^2 + y^2 <= 1, z >= 2
 3 1 1 0 0	# The solution is (0.6, 0.8, 2) with objective 18.
 1 1	# The multipliers are 4 for the disc and 1 for the bound.
 0 0
 2 2 2
 0 0 0 1
 0 0 0 0 0
 2 3
 0 0
 0 0 0 0 0
C0
o0
o5
v0
n2
o5
v1
n2
O0 0
o0
o5
o0
v0
n-3
n2
o5
o0
v1
n-4
n2
x3
0 0.5
1 0.25
2 3
r
1 1
b
3
3
2 2
k2
1
2
J0 2
0 0
1 0
G0 3
0 0
1 0
2 1
