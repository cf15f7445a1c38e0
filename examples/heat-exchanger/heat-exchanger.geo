// A double-pipe heat exchanger, in metres. x is the radius and y runs along the axis.
//   gmsh -2 heat-exchanger.geo
radii[] = {0, 0.010, 0.011, 0.019};   // the axis, both sides of the tube, and the shell
cells[] = {24, 2, 24};
length = 2;

For i In {0:3}
  Point(i + 1) = {radii[i], 0, 0};
EndFor
For i In {0:2}
  Line(i + 1) = {i + 1, i + 2};
EndFor
// The cells at the walls are thin, for a y+ of a few units.
Transfinite Curve{1} = cells[0] + 1 Using Progression 0.83;
Transfinite Curve{2} = cells[1] + 1;
Transfinite Curve{3} = cells[2] + 1 Using Bump 0.02;

tube[] = Extrude {0, length, 0} { Curve{1}; Layers{50}; Recombine; };
wall[] = Extrude {0, length, 0} { Curve{2}; Layers{50}; Recombine; };
annulus[] = Extrude {0, length, 0} { Curve{3}; Layers{50}; Recombine; };

Physical Surface("tube") = {tube[1]};
Physical Surface("steel") = {wall[1]};
Physical Surface("annulus") = {annulus[1]};
Physical Curve("hot_in") = {1};
Physical Curve("hot_out") = {tube[0]};
Physical Curve("cold_in") = {annulus[0]};
Physical Curve("cold_out") = {3};
