package dev.quartet.decks.internal.pak;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import dev.quartet.decks.internal.common.FixedCards;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Reads the control cards of a PAK-KTM deck, which come before the molecules. They determine the
 * dialect and the unknowns.
 */
final class PakControls {
  /** The unknowns, by PAK's numbers. Cells follow the last. */
  static final int VESSEL_PRESSURE = 1;

  static final int TISSUE_PRESSURE = 2;
  static final int VESSEL = 3;
  static final int TISSUE = 4;

  private static final String BASIC = ",, NMATC, NMATD,,, NPRINT, IANIZ, NULAZ,,,,,, ISOLVER,, ";
  private static final int MOST_OUTPUT_TIMES = 10_000;

  /**
   * Whether the columns are the manual's, which are narrower than those of the program's own decks.
   */
  final boolean manual;

  /** Whether it is of the dialect that begins with the type of analysis. */
  final boolean late;

  final Card basic;
  final Card smeared;
  final int model;
  final boolean convects;
  final boolean diffuses;
  final boolean composite;
  final int molecules;
  final int cells;
  final double start;

  /** The card of restarts, if IREST asks for one. */
  final Optional<Card> continued;

  final Optional<Card> diameters;
  final Optional<PakCoefficients> hydraulics;

  private final FixedCards cards;
  private final CaseDraft draft;

  PakControls(FixedCards cards, CaseDraft draft) {
    this.cards = cards;
    this.draft = draft;
    Card title = cards.lines().next("its title");
    late =
        title.line().matches("[\\s\\d]*\\d[\\s\\d]*")
            && cards
                .lines()
                .peek()
                .filter(card -> !card.line().matches("[\\s\\d-]{20,}"))
                .isPresent();
    if (late) {
      draft.noEffect(title, "the type of analysis");
    }
    draft.title((late ? cards.lines().next("its title") : title).line());
    Card line = cards.lines().next("the basic data");
    manual = line.line().matches(" {0,4}\\d{1,5} .*") && line.line().indexOf(' ', 4) == 5;
    basic =
        (manual ? withStationarity(cards.read(line, "16i5")) : cards.read(line, "i10 19i5"))
            .named(BASIC + (manual ? "ILAMBDA" : "IPIPEMIX, ILAMBDA, ICOUPLEDCD"));
    Card second =
        cards
            .next(manual ? "5i5 f5.0 7i5" : "5i5 f10.3 9i5", "the flags of the smeared model")
            .named(",,,, IRAVCOEF, DRAVCOEF, BVELCAP, I2D3D");
    smeared = manual ? second.slice(0, 9) : second.named(",,,,,,,,,, MULTIMOL, NDIMCELL");
    model = smeared.whole(0, "ISMEARED", 0, 5);
    convects = basic.whole(11) != 0 || model == 2 || model == 4;
    diffuses = basic.whole(12) != 0;
    composite = smeared.whole(9) != 0;
    molecules = Math.max(1, smeared.whole(10, "MULTIMOL", 0, 11));
    cells = composite ? smeared.whole(11, "NDIMCELL", 0, 10) : 0;
    refuse(basic, Map.of(13, "inertia of the fluid (IDINF)", 15, "heat conduction (IHEAT)"));
    readOptions();
    refuse(
        second, Map.of(2, "partitioning between materials (IPART)", 3, "source curves (IVSOURCE)"));
    boolean implant = !manual && cards.hasPoint(5, 20);
    if (manual) {
      refuse(
          second,
          Map.of(
              9,
              "ions (INDION)",
              10,
              "an electric field (INDELECTR)",
              11,
              "tumour growth (IVITTORIO)",
              12,
              "immune cells (IMMUNE)"));
    } else if (implant) {
      refuse(
          cards.next("i5 4f10.3 i5", "the implant's card"),
          Map.of(0, "a coating (IPCLLAYER)", 5, "degradation (IDEGRAD)"));
    } else {
      refuse(
          second,
          Map.of(12, "organelles (INDCELLIN)", 13, "lymph (INDLYMPHH)", 14, "lymph (INDLYMPHC)"));
    }
    draft.noEffect(
        cards.lines().next("the card of iterations"),
        "INTEB, INDSC, IFORM, MAXIT, EPSTA, EPSTR, NJRAP and IDISJCALC; backward Euler steps are"
            + " solved to convergence");
    Card restart = cards.next("3i5 f15.8 i5", "the card of restarts").named(", NCZK, NCZR,, NPTPR");
    start = restart.real(3);
    readTime(restart);
    continued = Optional.of(restart).filter(card -> card.whole(0) == 2);
    diameters =
        cards.hasPoint(0, 30)
            ? Optional.of(cards.next("3f10.2", "").named("DIACAPX, DIACAPY, DIACAPZ"))
            : Optional.empty();
    hydraulics = basic.whole(11) != 0 ? Optional.of(readHydraulics()) : Optional.empty();
    refuseFlagged(cards.next("10i3", "the flags of migration"), "migration of cells");
    refuseAny(cards.next("11i3", "the flags of chemotaxis"), "chemotaxis");
  }

  /** The manual has no NSTAC, and no IPIPEMIX. */
  private static Card withStationarity(Card card) {
    return card.slice(0, 4)
        .followedBy(card.with(List.of(card.whole(4) > 0 ? "1" : "0")))
        .followedBy(card.from(4));
  }

  private void readOptions() {
    int darcy = basic.whole(10, "IDARCY", -2, 1);
    if (darcy < 0) {
      throw basic.unsupported(
          "IDARCY = "
              + darcy
              + ", the calculation of an equivalent "
              + (darcy == -1 ? "Darcy" : "diffusion")
              + " coefficient, whose definition is not published",
          "set it to 1, convert the deck, and measure the flow through a boundary with a"
              + " species_flow monitor");
    }
    if (!manual) {
      refuse(basic, Map.of(19, "groups of fictitious elements (NFICTGROUPS)"));
    }
    if (basic.whole(9) == 0) {
      draft.noEffect(basic.pick(9), "IGRAF = 0; results.unv is always written");
    }
    if (smeared.whole(1) != 0) {
      draft.noEffect(
          smeared.pick(1),
          "IPARTSME; a capillary's wall has a partition if the molecule's row of partition"
              + " coefficients flags one");
    }
    if (smeared.whole(8) != 0) {
      draft.noEffect(
          smeared.pick(8),
          "IANIZS; capillaries are as anisotropic as DIACAPX, DIACAPY, DIACAPZ and the molecule's"
              + " diffusivities make them");
    }
  }

  /** For ten flags, whose values follow them and count only if one is set. */
  static void refuseFlagged(Card card, String what) {
    refuseAny(card.slice(0, 10), what);
    card.use();
  }

  static void refuse(Card card, Map<Integer, String> flags) {
    new TreeMap<>(flags)
        .forEach(
            (index, what) -> {
              if (card.whole(index) != 0) {
                throw card.unsupported(
                    what
                        + " from a deck, since the layout or the law of its cards is not published",
                    "set the flag to 0, convert the deck, and add what you need to the case");
              }
            });
  }

  static void refuseAny(Card flags, String what) {
    IntStream.range(0, Math.min(11, flags.size()))
        .takeWhile(index -> !flags.text(index).contains("."))
        .forEach(index -> refuse(flags, Map.of(index, what)));
  }

  /** Whether the tissue has one of the unknowns. */
  boolean has(int unknown) {
    return switch (unknown) {
      case VESSEL_PRESSURE -> convects && model >= 2;
      case TISSUE_PRESSURE -> convects && (model == 0 || model >= 4);
      case VESSEL -> diffuses && (model == 3 || model == 5);
      default -> diffuses && (model <= 1 || model == 5) && unknown <= TISSUE + cells;
    };
  }

  boolean pipesHave(int unknown) {
    return (unknown == VESSEL_PRESSURE && convects) || (unknown == VESSEL && diffuses);
  }

  boolean isTransient() {
    return basic.whole(4) != 0;
  }

  private void readTime(Card restart) {
    if (restart.whole(0, "IREST", 0, 2) == 0) {
      draft.noEffect(
          restart.pick(0),
          "IREST = 0, which asks only for a check of the input; quartet check does that, and"
              + " quartet run solves");
    }
    int periods = basic.whole(5, "NPER", isTransient() ? 1 : 0, 26);
    if (periods == 0) {
      return;
    }
    Card counts =
        cards
            .next(periods + (manual ? "i5" : "i10"), "the numbers of steps")
            .named("NKDT,".repeat(periods));
    Card lengths =
        cards.next(periods + "f10.0", "the lengths of the steps").named("DTDT,".repeat(periods));
    BigDecimal time = BigDecimal.valueOf(restart.real(3));
    for (int period = 0; period < periods && isTransient(); period++) {
      CaseMap keys =
          draft
              .root()
              .add(lengths, "solve")
              .in("time")
              .setUnlessZero("start", period == 0 ? restart.real(3) : 0.0);
      time =
          time.add(
              BigDecimal.valueOf(
                  CaseMap.multiple(
                      lengths.real(period),
                      counts.whole(period, "the number of steps", 1, Integer.MAX_VALUE))));
      keys.set("end", time.doubleValue()).set("step", lengths.real(period)).set("method", "euler");
    }
    if (isTransient()) {
      selectOutput(periods, counts, lengths);
    }
  }

  /** NPRINT asks for the first step and every so many after it. */
  private void selectOutput(int periods, Card counts, Card lengths) {
    int every = Math.max(1, basic.whole(6));
    long steps = IntStream.range(0, periods).mapToLong(counts::whole).sum();
    if (every == 1 || steps / every > MOST_OUTPUT_TIMES) {
      draft.output().set("every", every);
      return;
    }
    List<Double> times = new ArrayList<>();
    BigDecimal begin = BigDecimal.valueOf(start);
    long next = 1;
    for (int period = 0; period < periods; period++) {
      BigDecimal step = BigDecimal.valueOf(lengths.real(period));
      for (; next <= counts.whole(period); next += every) {
        times.add(begin.add(step.multiply(BigDecimal.valueOf(next))).doubleValue());
      }
      next -= counts.whole(period);
      begin = begin.add(step.multiply(BigDecimal.valueOf(counts.whole(period))));
    }
    draft.output().set(basic, "times", times);
  }

  private PakCoefficients readHydraulics() {
    Card flags = cards.next("6i5 5f10.2", "the flags of convection");
    if (flags.peek(5).equals("3")) {
      refuse(flags, Map.of(5, "a Darcy tensor at the nodes"));
    }
    Card values =
        flags.size() > 6 ? flags.from(6) : cards.next("5f10.2", "the coefficients of convection");
    PakCoefficients row = new PakCoefficients("a coefficient of convection", flags, values, 5);
    values.named(
        "the tissue's Darcy coefficient, the pipes' viscosity (each has its own), the capillaries'"
            + " viscosity, the pipes' leak (each has its own), the capillaries' leak");
    return row;
  }
}
