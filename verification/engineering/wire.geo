// Half of the air around a wire of 1 mm.
Point(1) = {0, 0, 0}; Point(2) = {-0.0005, 0, 0, 0.00015}; Point(3) = {0, 0.0005, 0, 0.00015}; Point(4) = {0.0005, 0, 0, 0.00015};
Point(5) = {0.04, 0, 0, 0.004}; Point(6) = {0.04, 0.03, 0, 0.008}; Point(7) = {-0.025, 0.03, 0, 0.008}; Point(8) = {-0.025, 0, 0, 0.008};
Circle(1) = {2, 1, 3}; Circle(2) = {3, 1, 4};
Line(3) = {4, 5}; Line(4) = {5, 6}; Line(5) = {6, 7}; Line(6) = {7, 8}; Line(7) = {8, 2};
Curve Loop(1) = {1:7}; Plane Surface(1) = {1};
Physical Surface("air") = {1};
Physical Curve("wire") = {1, 2}; Physical Curve("sides") = {3, 5, 7}; Physical Curve("outlet") = {4}; Physical Curve("inlet") = {6};
