// A steel angle bracket, 4 mm thick, with a fillet.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 0.06, 0.02, 0.004};
Box(2) = {0, 0, 0, 0.004, 0.02, 0.04};
Box(3) = {0.004, 0, 0.004, 0.004, 0.02, 0.004};
Cylinder(4) = {0.008, 0, 0.008, 0, 0.02, 0, 0.004};
BooleanDifference(5) = {Volume{3}; Delete;}{Volume{4}; Delete;};
BooleanUnion(6) = {Volume{1}; Delete;}{Volume{2, 5}; Delete;};
e = 1e-5;
Physical Volume("steel") = {6};
Physical Surface("top") = Surface In BoundingBox{-1, -1, 0.04 - e, 1, 1, 1};
Physical Surface("tip") = Surface In BoundingBox{0.06 - e, -1, -1, 1, 1, 1};
Mesh.ElementOrder = 2;
