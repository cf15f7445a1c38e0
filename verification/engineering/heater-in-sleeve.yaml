# A copper heater of 2 kW/m in a steel sleeve, meshed apart. Resistances in series: 20 + 2000/(2 pi) (ln 2/16 + 1/50 + 1/780).
# expect: core = 40.564 +- 0.1
# expect: out = -4 +- 0.1%
mesh: heater-in-sleeve.msh
materials:
  copper: {conductivity: 390, heat_source: 2000/(pi*0.005^2)}
  steel: {conductivity: 16}
subsystems:
  heat:
    boundaries: [{where: outside, temperature: 20}]
    contacts: [{between: [copper, steel], conductance: 1.0e+4}]
monitors:
  core: {max: T}
  out: {heat_flow: outside}
