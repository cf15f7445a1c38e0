// A cable's cross-section: core, insulation, a floating copper screen, and more insulation.
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 0.012};
Disk(2) = {0, 0, 0, 0.008};
Disk(3) = {0, 0, 0, 0.007};
Disk(4) = {0.002, 0, 0, 0.002};
BooleanDifference(5) = {Surface{1}; Delete;}{Surface{2};};
BooleanDifference(6) = {Surface{2}; Delete;}{Surface{3};};
BooleanDifference(7) = {Surface{3}; Delete;}{Surface{4}; Delete;};
Coherence;
Physical Surface("ptfe") = {5, 7};
Physical Surface("screen") = {6};
Physical Curve("core") = Curve In BoundingBox{-0.0001, -0.0021, -1, 0.0041, 0.0021, 1};
outer() = Curve{:};
outer() -= Curve In BoundingBox{-0.0081, -0.0081, -1, 0.0081, 0.0081, 1};
Physical Curve("sheath") = outer();
