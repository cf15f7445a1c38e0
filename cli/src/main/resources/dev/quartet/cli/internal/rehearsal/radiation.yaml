mesh:
  box: {from: [0, 0, 0], to: [3, 3, 3], cells: [3, 3, 3], element: hex8}
  regions: {wall: 1 > 0}
  remove: "max(abs(x - 1.5), max(abs(y - 1.5), abs(z - 1.5))) < 0.5"
  boundaries: {inside: "max(abs(x - 1.5), max(abs(y - 1.5), abs(z - 1.5))) < 0.6"}
materials:
  wall: {conductivity: 1 + T/1000, emissivity: 0.8}
subsystems:
  heat:
    boundaries:
      - {where: xmin, temperature: 300}
      - {where: xmax, temperature: 400}
  radiation:
    enclosures:
      - {where: inside}
solve: {linear: {method: gmres}}
