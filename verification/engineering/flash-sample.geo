// Half the section of a disc, 12.7 mm across and 2 mm thick.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 0.00635, 0.002};
Physical Surface("steel") = {1};
Physical Curve("front") = {1};
Physical Curve("rear") = {3};
