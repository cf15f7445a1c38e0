// An angle bracket with a stiffening rib and a bolt hole. Lengths are in metres.
SetFactory("OpenCASCADE");
length = 0.12; width = 0.08; height = 0.1; sheet = 0.012; rib = 0.008;
Box(1) = {0, 0, 0, length, width, sheet};
Box(2) = {0, 0, 0, sheet, width, height};

Point(101) = {sheet, (width - rib)/2, sheet};
Point(102) = {sheet + 0.09, (width - rib)/2, sheet};
Point(103) = {sheet, (width - rib)/2, sheet + 0.07};
Line(101) = {101, 102}; Line(102) = {102, 103}; Line(103) = {103, 101};
Curve Loop(101) = {101:103};
Plane Surface(101) = {101};
Extrude {0, rib, 0} {Surface{101};}

BooleanUnion(10) = {Volume{1}; Delete;}{Volume{2, 3}; Delete;};
Cylinder(11) = {0.1, 0.018, -sheet, 0, 0, 3*sheet, 0.009};
BooleanDifference(12) = {Volume{10}; Delete;}{Volume{11}; Delete;};
Physical Volume("steel") = {12};
Mesh.MeshSizeMax = 0.00235;
