// Two channels of 1 mm, with a plate of 0.5 mm between them.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 0.05, 0.001}; Rectangle(2) = {0, 0.001, 0, 0.05, 0.0005}; Rectangle(3) = {0, 0.0015, 0, 0.05, 0.001};
Coherence;
MeshSize{ PointsOf{ Surface{:}; } } = 0.0006;
Physical Surface("cold") = {1}; Physical Surface("plate") = {2}; Physical Surface("hot") = {3};
Physical Curve("left") = Curve In BoundingBox{-1e-5, -1, -1, 1e-5, 1, 1};
Physical Curve("right") = Curve In BoundingBox{0.05 - 1e-5, -1, -1, 0.05 + 1e-5, 1, 1};
