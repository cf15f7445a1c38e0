// A rubber disc, 100 mm across and 10 mm thick, in axisymmetry.
SetFactory("OpenCASCADE");
Rectangle(1) = {1e-9, 0, 0, 0.05, 0.01};
Physical Surface("rubber") = {1};
Physical Curve("bottom") = {1};
Physical Curve("top") = {3};
