// A quarter of a strip, 40 mm wide, with a hole of 10 mm.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 0.06, 0.02};
Disk(2) = {0, 0, 0, 0.005};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
e = 1e-5;
Physical Surface("aluminium") = {3};
Physical Curve("middle") = Curve In BoundingBox{-1, -1, -1, e, 1, 1};
Physical Curve("centreline") = Curve In BoundingBox{-1, -1, -1, 1, e, 1};
Physical Curve("end") = Curve In BoundingBox{0.06 - e, -1, -1, 1, 1, 1};
Mesh.RecombineAll = 1;
Mesh.MeshSizeFromCurvature = 48;
