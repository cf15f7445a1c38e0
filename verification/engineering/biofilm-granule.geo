// A quarter of the section of a sphere 2 mm across.
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 0.001};
Rectangle(2) = {0, 0, 0, 0.002, 0.002};
BooleanIntersection(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
Physical Surface("granule") = {3};
arc() = Curve{:};
arc() -= Curve In BoundingBox{-1e-6, -1e-6, -1, 1e-6, 1, 1};
arc() -= Curve In BoundingBox{-1e-6, -1e-6, -1, 1, 1e-6, 1};
Physical Curve("surface") = arc();
