package dev.quartet.model.internal.setup;

import dev.quartet.model.internal.discretisation.EquationsBuilder;

/** A subsystem whose physics has stated its equations. Interfaces may still add to them. */
record SubsystemDraft(
    PlacedSubsystem subsystem, FieldConnector connector, EquationsBuilder equations) {}
