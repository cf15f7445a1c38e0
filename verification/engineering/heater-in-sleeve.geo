// A copper heater inside a steel sleeve, meshed apart.
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 0, 0, 0.002, 0.005};
Cylinder(2) = {0, 0, 0, 0, 0, 0.002, 0.01};
Cylinder(3) = {0, 0, 0, 0, 0, 0.002, 0.005};
BooleanDifference(4) = {Volume{2}; Delete;}{Volume{3}; Delete;};
Mesh.ElementOrder = 2;
Rotate {{0, 0, 1}, {0, 0, 0}, 1} {Volume{1};}
Physical Volume("copper") = {1};
Physical Volume("steel") = {4};
Physical Surface("outside") = {4};
