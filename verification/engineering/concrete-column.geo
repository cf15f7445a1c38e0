// A quarter of a column 300 mm square.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 0.15, 0.15};
Physical Surface("concrete") = {1};
Physical Curve("exposed") = {1, 4};
