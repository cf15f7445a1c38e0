package dev.quartet.coordinator.internal.cluster;

import static java.util.Objects.requireNonNull;

import dev.quartet.coordinator.internal.checkpoint.Packet;
import dev.quartet.coordinator.internal.checkpoint.SnapshotCodec;
import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.Fault;
import dev.quartet.coordinator.internal.peer.Linearisation;
import dev.quartet.coordinator.internal.peer.SavedState;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problem;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.linear.FloatingBody;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import dev.quartet.protocol.internal.wire.Wire;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Converts between the answers to commands and the messages of cluster.proto. Each end of a channel
 * has one codec, which remembers the last sparsity pattern so that it is sent only once.
 */
final class AnswerCodec {
  private @Nullable Sparsity sparsity;
  private int sparsityNumber;

  int knownSparsity() {
    return sparsityNumber;
  }

  Wire.Answer.Builder encode(Object answer, int knownSparsity, Packet packet) {
    Wire.Answer.Builder message = Wire.Answer.newBuilder();
    if (answer instanceof Command.Done) {
      return message.setDone(Wire.Nothing.getDefaultInstance());
    } else if (answer instanceof Boolean truth) {
      return message.setTruth(truth);
    } else if (answer instanceof Double number) {
      return message.setNumber(number);
    } else if (answer instanceof Doubles vector) {
      return message.setVectorArray(packet.add(vector));
    } else if (answer instanceof Command.Measurements numbers) {
      return message.setNumbers(Wire.Numbers.newBuilder().putAllValues(numbers.values()));
    } else if (answer instanceof Command.Solved solved) {
      return message.setSolved(
          Wire.Solved.newBuilder()
              .setUnknownsArray(packet.add(solved.unknowns()))
              .setNoiseArray(packet.add(solved.noise()))
              .setLinearIterations(solved.linearIterations())
              .addAllSolverFallbacks(solved.solverFallbacks()));
    } else if (answer instanceof Command.Advanced advanced) {
      return message.setAdvanced(
          Wire.Advanced.newBuilder()
              .setRings(advanced.oscillates())
              .setOverreach(advanced.stepSizeRatio()));
    } else if (answer instanceof Linearisation linearisation) {
      return message.setMatrix(encode(linearisation, knownSparsity, packet));
    } else if (answer instanceof Command.Fields fields) {
      Wire.Fields.Builder all = message.getFieldsBuilder();
      fields
          .fields()
          .forEach(
              field ->
                  all.addFieldsBuilder()
                      .setName(field.name())
                      .setComponents(field.components())
                      .setValuesArray(packet.add(field.values())));
      return message;
    } else if (answer instanceof Command.Diagnosis diagnosis) {
      Wire.Diagnosis.Builder all = message.getDiagnosisBuilder();
      all.addAllSolverFallbacks(diagnosis.solverFallbacks());
      diagnosis.warnings().forEach(warning -> all.addWarnings(SnapshotCodec.encode(warning)));
      return message;
    } else if (answer instanceof SavedState saved) {
      return message.setSaved(new SnapshotCodec(packet).encode(saved));
    }
    return message.setFault(encode((Fault) answer));
  }

  Object decode(Wire.Answer message, Packet packet) {
    return switch (message.getKindCase()) {
      case DONE -> Command.Done.DONE;
      case TRUTH -> message.getTruth();
      case NUMBER -> message.getNumber();
      case VECTOR_ARRAY -> packet.array(message.getVectorArray());
      case NUMBERS -> new Command.Measurements(message.getNumbers().getValuesMap());
      case SOLVED ->
          new Command.Solved(
              packet.array(message.getSolved().getUnknownsArray()),
              packet.array(message.getSolved().getNoiseArray()),
              message.getSolved().getLinearIterations(),
              List.copyOf(message.getSolved().getSolverFallbacksList()));
      case ADVANCED ->
          new Command.Advanced(
              message.getAdvanced().getRings(), message.getAdvanced().getOverreach());
      case MATRIX -> decode(message.getMatrix(), packet);
      case FIELDS ->
          new Command.Fields(
              message.getFields().getFieldsList().stream()
                  .map(
                      field ->
                          new NodalField(
                              field.getName(),
                              field.getComponents(),
                              packet.array(field.getValuesArray())))
                  .toList());
      case DIAGNOSIS ->
          new Command.Diagnosis(
              message.getDiagnosis().getWarningsList().stream().map(SnapshotCodec::decode).toList(),
              List.copyOf(message.getDiagnosis().getSolverFallbacksList()));
      case SAVED -> new SnapshotCodec(packet).decode(message.getSaved());
      case FAULT, KIND_NOT_SET -> decode(message.getFault());
    };
  }

  private Wire.Matrix.Builder encode(Linearisation linearisation, int known, Packet packet) {
    SparseMatrix matrix = linearisation.jacobian();
    Sparsity pattern = matrix.sparsity();
    if (pattern != sparsity) {
      sparsity = pattern;
      sparsityNumber++;
    }
    Wire.Matrix.Builder message =
        Wire.Matrix.newBuilder()
            .setSparsityNumber(sparsityNumber)
            .setValuesArray(packet.add(matrix.values()))
            .setNoiseArray(packet.add(linearisation.noise()));
    for (FloatingBody body : linearisation.bodies()) {
      message
          .addBodiesBuilder()
          .setReference(body.reference())
          .addAllUnknowns(body.unknowns().boxed().toList());
    }
    if (known != sparsityNumber) {
      message
          .getSparsityBuilder()
          .setColumnCount(pattern.columnCount())
          .setRowEndsArray(
              packet.add(
                  Doubles.adopt(
                      IntStream.range(0, pattern.rowCount()).mapToDouble(pattern::end).toArray())))
          .setColumnsArray(
              packet.add(
                  Doubles.adopt(
                      IntStream.range(0, pattern.entryCount())
                          .mapToDouble(pattern::column)
                          .toArray())));
    }
    return message;
  }

  private Linearisation decode(Wire.Matrix message, Packet packet) {
    if (message.getSparsityNumber() != sparsityNumber) {
      Doubles ends = packet.array(message.getSparsity().getRowEndsArray());
      Doubles columns = packet.array(message.getSparsity().getColumnsArray());
      sparsityNumber = message.getSparsityNumber();
      sparsity =
          Sparsity.of(
              ends.size(),
              message.getSparsity().getColumnCount(),
              (row, out) -> {
                for (int at = row == 0 ? 0 : (int) ends.get(row - 1); at < ends.get(row); at++) {
                  out.accept((int) columns.get(at));
                }
              },
              Workers.SERIAL);
    }
    return new Linearisation(
        new SparseMatrix(
            requireNonNull(sparsity), packet.array(message.getValuesArray()).toArray()),
        packet.array(message.getNoiseArray()),
        message.getBodiesList().stream()
            .map(
                body ->
                    new FloatingBody(
                        body.getReference(),
                        body.getUnknownsList().stream().mapToInt(Integer::intValue)))
            .toList());
  }

  private static Wire.Fault.Builder encode(Fault fault) {
    Wire.Fault.Builder message = Wire.Fault.newBuilder();
    if (fault instanceof Fault.Unconverged failure) {
      return message.setUnconverged(failure.reason());
    } else if (fault instanceof Fault.InputRefused refusal) {
      Wire.Fault.Problems.Builder all = message.getRefusedBuilder();
      for (Problem problem : refusal.problems()) {
        Place place = problem.place();
        all.addProblemsBuilder()
            .setFile(place.file())
            .setLine(place.line())
            .setPath(place.path())
            .setMessage(problem.message());
      }
      return message;
    } else if (fault instanceof Fault.RunEnded runEnded) {
      return message.setEnded(
          Wire.Fault.Ended.newBuilder()
              .setKind(runEnded.kind().name())
              .setReason(runEnded.reason()));
    } else if (fault instanceof Fault.OutOfMemory lack) {
      return message.setOutOfMemory(lack.reason());
    }
    return message.setBug(fault instanceof Fault.Bug bug ? bug.trace() : fault.toString());
  }

  private static Fault decode(Wire.Fault message) {
    return switch (message.getKindCase()) {
      case UNCONVERGED -> new Fault.Unconverged(message.getUnconverged(), false);
      case REFUSED ->
          new Fault.InputRefused(
              message.getRefused().getProblemsList().stream()
                  .map(
                      problem ->
                          new Problem(
                              new Place(problem.getFile(), problem.getLine(), problem.getPath()),
                              problem.getMessage()))
                  .toList());
      case ENDED ->
          new Fault.RunEnded(
              RunFailure.Kind.valueOf(message.getEnded().getKind()),
              message.getEnded().getReason());
      case OUT_OF_MEMORY -> new Fault.OutOfMemory(message.getOutOfMemory());
      case BUG, KIND_NOT_SET -> new Fault.Bug(message.getBug());
    };
  }
}
