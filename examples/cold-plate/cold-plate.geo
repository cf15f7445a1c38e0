// An aluminium plate with a U-shaped channel of 4 by 3 mm. Lengths are in millimetres.
//   gmsh -3 cold-plate.geo
size = 5;
straight = 30; inner = 4; outer = 8;

// The plan of the channel.
Point(1) = {0, -outer, 0, size}; Point(2) = {straight, -outer, 0, size}; Point(3) = {straight + outer, 0, 0, size};
Point(4) = {straight, outer, 0, size}; Point(5) = {0, outer, 0, size};
Point(6) = {0, inner, 0, size}; Point(7) = {straight, inner, 0, size}; Point(8) = {straight + inner, 0, 0, size};
Point(9) = {straight, -inner, 0, size}; Point(10) = {0, -inner, 0, size};
Point(11) = {straight, 0, 0};
Line(1) = {1, 2}; Circle(2) = {2, 11, 3}; Circle(3) = {3, 11, 4}; Line(4) = {4, 5}; Line(5) = {5, 6};
Line(6) = {6, 7}; Circle(7) = {7, 11, 8}; Circle(8) = {8, 11, 9}; Line(9) = {9, 10}; Line(10) = {10, 1};
Curve Loop(1) = {1:10}; Plane Surface(1) = {1};
Transfinite Curve{1, 4, 6, 9} = 7;
Transfinite Curve{2, 3, 7, 8} = 7;
Transfinite Curve{5, 10} = 7 Using Bump 0.15;   // thin cells at the walls, for the thermal boundary layer
Transfinite Surface{1} = {1, 5, 6, 10}; Recombine Surface{1};

// The metal between and around its legs.
Point(12) = {0, -15, 0, size}; Point(13) = {45, -15, 0, size}; Point(14) = {45, 15, 0, size}; Point(15) = {0, 15, 0, size};
Line(11) = {10, 6}; Line(12) = {1, 12}; Line(13) = {12, 13}; Line(14) = {13, 14}; Line(15) = {14, 15}; Line(16) = {15, 5};
Curve Loop(2) = {6:9, 11}; Plane Surface(2) = {2};
Curve Loop(3) = {12:16, -4, -3, -2, -1}; Plane Surface(3) = {3};
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeMax = size;

// The channel's depth, and a cover of 2 mm on each side.
Extrude {0, 0, 3} { Surface{1:3}; Layers{{1, 1, 2, 1, 1}, {0.06, 0.22, 0.78, 0.94, 1}}; Recombine; }
e = 0.01;
upper[] = Surface In BoundingBox{-99, -99, 3 - e, 99, 99, 3 + e};
Extrude {0, 0, 2} { Surface{upper[]}; Layers{1}; Recombine; }
Extrude {0, 0, -2} { Surface{1:3}; Layers{1}; Recombine; }

Physical Volume("water") = {1};
Physical Volume("aluminium") = {2:9};
Physical Surface("inlet") = Surface In BoundingBox{-e, -outer - e, -e, e, -inner + e, 3 + e};
Physical Surface("outlet") = Surface In BoundingBox{-e, inner - e, -e, e, outer + e, 3 + e};
Physical Surface("top") = Surface In BoundingBox{-99, -99, 5 - e, 99, 99, 5 + e};
