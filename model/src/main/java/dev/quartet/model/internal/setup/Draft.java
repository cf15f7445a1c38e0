package dev.quartet.model.internal.setup;

import dev.quartet.model.internal.physics.EquationsBuilder;

/** A subsystem whose physics has stated its equations. Interfaces may still add to them. */
record Draft(Resident resident, Wiring wiring, EquationsBuilder equations) {}
