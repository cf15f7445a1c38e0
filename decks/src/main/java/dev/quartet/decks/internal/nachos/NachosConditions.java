package dev.quartet.decks.internal.nachos;

import static java.util.Objects.requireNonNull;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import dev.quartet.decks.internal.common.ConditionSets;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Translates the BC and SET cards of NACHOS. A side without any is traction-free and insulated. */
final class NachosConditions {
  static final String[] TYPES =
      """
      U V USIDE VSIDE STICK UVARY VVARY P TNRMLSIDE TNRMLVARY TSHRSIDE TSHRVARY T TSIDE TVARY QSIDE QVARY QCONV QRAD V1 V2 V1SIDE V2SIDE
      V1VARY V2VARY FLUX1SIDE FLUX2SIDE FLUX1VARY FLUX2VARY\
      """
          .split("\\s+", -1);

  private record Given(Card card, Object value) {}

  private final Map<String, Given> given = new HashMap<>();
  private final NachosProblem problem;
  private final NachosElements elements;
  private final CaseDraft draft;
  private final Mesh mesh;
  private final Domain fluid;
  private final Map<String, ConditionSets> kinds = new HashMap<>();
  private final Map<String, Card> sets = new LinkedHashMap<>();
  private final Map<Integer, CaseMap> references = new LinkedHashMap<>();
  private final List<String> heated = new ArrayList<>();

  NachosConditions(NachosProblem problem) {
    this.problem = problem;
    elements = problem.elements();
    draft = problem.draft();
    mesh = elements.mesh.mesh();
    fluid =
        new Domain(
            mesh,
            region ->
                requireNonNull(elements.regions.get(mesh.regions().get(region).name())).flows());
  }

  static boolean isNodal(String type) {
    return type.length() <= 2;
  }

  /** Returns the sets through which heat passes. */
  List<String> write() {
    for (Card card : elements.sets) {
      Card other =
          sets.put(NachosDeck.word(card.endingBefore(5), 1, "QCONV", "QRAD") + card.whole(2), card);
      if (other != null && !other.equals(card)) {
        throw card.error(
            "the SET on line " + other.place().line() + " has this number; give each its own");
      }
      card.named(",,, the coefficient of a SET that no side has, its temperature");
    }
    elements.conditions.forEach(condition -> draft.problems().attempt(() -> note(condition)));
    if (problem.flows()) {
      writeFlow(draft.subsystem("flow"));
    }
    if (problem.isThermal()) {
      writeHeat(draft.subsystem("heat"));
    }
    for (String name : problem.species()) {
      CaseMap species = draft.subsystem("transport").in("species").in(name);
      add(
          species,
          "V" + name.charAt(6),
          ConditionSets.FEW,
          (entry, value) -> entry.set("value", value));
      add(
          species,
          "FLUX" + name.charAt(6),
          ConditionSets.FEW,
          (entry, value) -> entry.set("flux", value));
    }
    return heated;
  }

  private void note(NachosElements.Condition condition) {
    Card data = condition.card();
    String kind = condition.type().replaceFirst("SIDE$|VARY$", "");
    boolean ofFlow = kind.matches("[UVP]|STICK|TNRML|TSHR");
    if (!ofFlow
        && !(kind.matches("[TQ].*")
            ? problem.isThermal()
            : problem.species().contains("AUXVAR" + kind.charAt(kind.length() - 1)))) {
      draft.noEffect(data, "a condition on a variable that FORMKF does not ask for");
      return;
    }
    Object value = value(condition, kind);
    for (int face : condition.faces().toArray()) {
      if (ofFlow && !Arrays.stream(mesh.faceNodes(face)).allMatch(fluid::hasNode)) {
        if (!value.equals(0.0) && !kind.equals("P")) {
          throw data.unsupported(
              "a solid that moves or bears a stress", "put the condition on the fluid beside it");
        }
        draft.noEffect(data, "this condition where it is on a solid, which is at rest");
      } else if (kind.equals("P")) {
        Arrays.stream(mesh.faceNodes(face))
            .forEach(
                node -> {
                  noteOverride("P", data, node, value);
                  references.put(
                      node,
                      new CaseMap(data.place())
                          .set("at", mesh.point(node))
                          .set("value", value)
                          .set("if_needed", true));
                });
      } else {
        (kind.equals("STICK") ? Stream.of("U", "V") : Stream.of(kind))
            .forEach(
                each ->
                    mark(each, data, face, kind.equals("TSHR") ? shear(data, face, value) : value));
      }
    }
  }

  private Object value(NachosElements.Condition condition, String kind) {
    Card data = condition.card();
    if (condition.type().endsWith("VARY")) {
      return draft.subroutine(
          data, "USRBC" + data.whole(0), "", "the value of " + condition.type());
    } else if (kind.matches("QCONV|QRAD")) {
      return Optional.ofNullable(sets.get(kind + data.whole(0)))
          .orElseThrow(
              () -> data.error("there is no SET," + kind + "," + data.text(0) + "; add it"));
    }
    return kind.equals("STICK") ? 0.0 : data.real(0) + 0.0;
  }

  /** {@code where} is a face, or for a pressure a node. */
  private void noteOverride(String kind, Card data, int where, Object value) {
    Given earlier = given.put(kind + " " + where, new Given(data, value));
    if (earlier != null && !earlier.value.equals(value)) {
      draft.noEffect(
          earlier.card,
          "this condition where line "
              + data.place().line()
              + " gives the same side or node another value");
    }
  }

  private void mark(String kind, Card data, int face, Object value) {
    noteOverride(kind, data, face, value);
    ConditionSets patchwork = kinds.computeIfAbsent(kind, key -> new ConditionSets());
    if (Faces.isNode(face) || (kind.matches("[UV]") && !fluid.contains(Faces.element(face)))) {
      Arrays.stream(mesh.faceNodes(face)).forEach(node -> patchwork.atNode(data, node, value));
    } else {
      patchwork.onFace(data, face, value);
    }
  }

  /**
   * In NACHOS a shear stress acts in the direction of the side if that runs along x, and against it
   * if it runs along y.
   */
  private Object shear(Card data, int face, Object value) {
    double[] along =
        Points.difference(mesh.point(mesh.faceNodes(face)[1]), mesh.point(mesh.faceNodes(face)[0]));
    if (Math.min(Math.abs(along[0]), Math.abs(along[1])) > 1e-6 * Points.length(along)) {
      draft
          .problems()
          .warn(
              data.place(),
              "on a slanted side NACHOS's shear stress is not tangential; here it is, with the sign"
                  + " that it has on the nearer axis");
    }
    return Math.abs(along[0]) >= Math.abs(along[1])
        ? value
        : value instanceof Double number ? -number : "-" + value;
  }

  private void writeFlow(CaseMap flow) {
    Domain whole = Domain.whole(mesh);
    int[] outer = fluid.outerFaces().filter(whole::isOuter).toArray();
    if (outer.length > 0) {
      flow.add(problem.card(), "boundaries")
          .set("where", elements.mesh.nameFaces("free_unless_held", Arrays.stream(outer)))
          .set("traction", List.of(0, 0));
    }
    if (!references.isEmpty()) {
      flow.set("pressure_reference", List.copyOf(references.values()));
    }
    // A face counts as closed only if one set contains all its nodes.
    add(flow, "U", 1, (entry, value) -> entry.set("velocity", ConditionSets.along(0, 2, value)));
    add(flow, "V", 1, (entry, value) -> entry.set("velocity", ConditionSets.along(1, 2, value)));
    add(flow, "TNRML", 1, (entry, value) -> entry.set("pressure", value));
    add(flow, "TSHR", 1, (entry, value) -> entry.set("shear_stress", value));
  }

  private void writeHeat(CaseMap heat) {
    heated.addAll(
        add(heat, "T", ConditionSets.FEW, (entry, value) -> entry.set("temperature", value)));
    heated.addAll(add(heat, "Q", 1, (entry, value) -> entry.set("heat_flux", value)));
    heated.addAll(add(heat, "QCONV", 1, (entry, set) -> convect(entry, (Card) set)));
    // NACHOS has only the products of σ and the form factors.
    double sigma =
        sets.values().stream()
            .filter(
                set ->
                    set.word(1).equals("QRAD")
                        && set.isNumber(3)
                        && given.values().stream().anyMatch(used -> used.value.equals(set)))
            .mapToDouble(set -> set.real(3))
            .max()
            .orElse(0);
    heated.addAll(
        add(
            heat,
            "QRAD",
            1,
            (entry, value) -> {
              Card set = (Card) value;
              if (set.word(3).equals("VARIABLE") || set.real(3) == 0) {
                convect(entry, set);
              } else {
                draft.root().in("constants").set(set, "stefan_boltzmann", sigma);
                entry
                    .in(set, "radiation")
                    .set("emissivity", set.real(3) / sigma)
                    .set("ambient", set.real(4));
              }
            }));
  }

  private void convect(CaseMap entry, Card set) {
    entry
        .in(set, "convection")
        .set("ambient", set.real(4))
        .set(
            "coefficient",
            set.word(3).equals("VARIABLE")
                ? draft.subroutine(set, "USRHTC", set.text(2), "the coefficient of heat transfer")
                : set.real(3));
  }

  /** Returns the names of the sets of faces. */
  private List<String> add(
      CaseMap owner, String kind, int most, BiConsumer<CaseMap, Object> writer) {
    List<ConditionSets.Piece> pieces =
        kinds.getOrDefault(kind, new ConditionSets()).pieces(elements.mesh, kind, most);
    pieces.forEach(piece -> writer.accept(piece.addTo(owner, "boundaries"), piece.value()));
    return pieces.stream()
        .filter(ConditionSets.Piece::ofFaces)
        .map(ConditionSets.Piece::where)
        .toList();
  }
}
