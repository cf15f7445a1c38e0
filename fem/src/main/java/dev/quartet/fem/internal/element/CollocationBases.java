package dev.quartet.fem.internal.element;

import java.util.List;

/**
 * The bases of the element differential method (Gao et al.). A bubble has no gradient at the outer
 * nodes of a solid, so their flux equations would not depend on the central node. The 11- and
 * 21-node elements take another polynomial instead. It is not zero on the faces, so it does not
 * suit Galerkin's method.
 */
final class CollocationBases {
  private static final Basis TET11 = enriched(ElementType.TET11, tetrahedronCubic());

  private static final Basis HEX21 = enriched(ElementType.HEX21, hexahedronQuartic());

  private CollocationBases() {}

  static Basis of(ElementType type) {
    return switch (type) {
      case TET11 -> TET11;
      case HEX21 -> HEX21;
      default -> type.basis();
    };
  }

  private static Basis enriched(ElementType type, List<List<double[]>> terms) {
    return type.plain().basis().enriched(Basis.ofProducts(terms), type.referenceNodes());
  }

  /** ξ²(η + ζ) + η²(ξ + ζ) + ζ²(ξ + η), on the regular tetrahedron with edges of length 2. */
  private static List<List<double[]>> tetrahedronCubic() {
    double root = Math.sqrt(3);
    double height = Math.sqrt(8.0 / 3);
    double[] xi = {2, 1, 1, -1};
    double[] eta = {0, root, 1 / root, -1 / root};
    double[] zeta = {0, 0, height, -height / 4};
    return List.of(
        List.of(xi, xi, eta),
        List.of(xi, xi, zeta),
        List.of(eta, eta, xi),
        List.of(eta, eta, zeta),
        List.of(zeta, zeta, xi),
        List.of(zeta, zeta, eta));
  }

  /** ξ²η² + η²ζ² + ζ²ξ². */
  private static List<List<double[]>> hexahedronQuartic() {
    double[] xi = {1, 0, 0, 0};
    double[] eta = {0, 1, 0, 0};
    double[] zeta = {0, 0, 1, 0};
    return List.of(
        List.of(xi, xi, eta, eta), List.of(eta, eta, zeta, zeta), List.of(zeta, zeta, xi, xi));
  }
}
