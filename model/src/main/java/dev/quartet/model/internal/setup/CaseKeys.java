package dev.quartet.model.internal.setup;

import dev.quartet.model.PhysicsPlugin;
import dev.quartet.model.internal.builtin.PluginAdapter;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Node;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Syntax;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.meshing.MeshSpec;
import dev.quartet.model.internal.monitor.MonitorKeys;
import dev.quartet.model.internal.physics.Constants;
import dev.quartet.model.internal.physics.Materials;
import dev.quartet.model.internal.physics.Physics;
import dev.quartet.model.internal.value.Plugins;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The keys at the top of a case file, for some set of physics. */
public final class CaseKeys {
  /** How the mesh's coordinates are understood. */
  enum Geometry {
    PLANAR,
    AXISYMMETRIC,
    SOLID
  }

  static final Key<String> TITLE =
      Key.optional("title", Types.TEXT, "a line that describes the case");
  static final Key<Map<String, Node>> PARAMETERS =
      Key.optional(
          "parameters",
          new Type<Node>("value", Syntax.Plain.VALUE, (node, reading) -> node).byName(),
          "names for values, which may use each other");
  static final Key<Geometry> GEOMETRY =
      Key.optional(
          "geometry",
          Types.choice(
              List.of(Geometry.values()),
              geometry -> geometry == Geometry.SOLID ? "3d" : Types.label(geometry)),
          "by default from the mesh. If axisymmetric, x is the radius, y the axis, and integrals"
              + " cover the full circle");
  static final Key<MeshSpec> MESH =
      Key.optional(
          "mesh",
          MeshSpec.TYPE,
          "a mesh file, or a map whose keys apply in the order listed; needed unless every"
              + " subsystem has its own");
  static final Key<List<Section>> SOLVE =
      Key.optional(
          "solve",
          StageKeys.TYPE.list().then(Types::notEmpty).describedAs("map, or list of maps"),
          "one stage, or stages that each start from the one before; by default one steady stage");
  static final Key<Map<String, Section>> MONITORS =
      Key.optional("monitors", MonitorKeys.TYPE.byName(), "numbers to measure at every step");
  static final Key<OutputPlan> OUTPUT =
      Key.optional("output", OutputPlan.TYPE, "when fields and checkpoints are written");

  final Key<Map<String, Section>> materials;
  final Key<List<SubsystemEntry>> subsystems;
  private final List<Physics> physics;

  public CaseKeys(List<Physics> physics) {
    this.physics = physics.stream().sorted(Comparator.comparing(Physics::name)).toList();
    List<Key<?>> properties =
        Stream.concat(
                Stream.of(Materials.REGIONS, Materials.THICKNESS, Materials.AREA),
                this.physics.stream().flatMap(each -> each.materialKeys().stream()))
            .distinct()
            .toList();
    materials =
        Key.optional(
            "materials", Types.section(properties).byName(), "the properties in each region");
    subsystems =
        Key.required(
            "subsystems",
            SubsystemEntry.type(this.physics),
            "what is solved; each entry is one actor");
  }

  /** With every physics on the class path. */
  public static CaseKeys installed() {
    List<Physics> all = new ArrayList<>(Plugins.load(Physics.class));
    for (PhysicsPlugin plugin : Plugins.load(PhysicsPlugin.class)) {
      if (all.stream().anyMatch(known -> known.name().equalsIgnoreCase(plugin.name()))) {
        throw Place.of("QUARTET_PLUGINS", 0)
            .error(
                "a plug-in defines " + plugin.name() + ", which is a physics already; rename it");
      }
      all.add(new PluginAdapter(plugin));
    }
    return new CaseKeys(all);
  }

  public List<Physics> physics() {
    return physics;
  }

  public List<Key<?>> all() {
    return List.of(
        TITLE,
        PARAMETERS,
        Constants.KEY,
        GEOMETRY,
        MESH,
        materials,
        subsystems,
        Interfaces.KEY,
        SOLVE,
        MONITORS,
        OUTPUT);
  }
}
