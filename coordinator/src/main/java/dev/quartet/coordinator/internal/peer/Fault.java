package dev.quartet.coordinator.internal.peer;

import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Problem;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.numerics.internal.algebra.SolveFailure;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;

/** An exception in the form of data, so that it can be sent in a message. */
public sealed interface Fault {
  /** Throws the exception. The return type lets a caller write {@code throw fault.raise()}. */
  RuntimeException raise();

  static Fault of(Throwable thrown) {
    if (thrown instanceof SolveFailure failure) {
      return new Unconverged(failure.reason(), failure.isRefusal());
    } else if (thrown instanceof BadInput fault) {
      return new InputRefused(fault.problems());
    } else if (thrown instanceof RunFailure failure) {
      return new RunEnded(failure.kind(), failure.reason());
    } else if (thrown instanceof RollbackException rollback) {
      return new Lost(rollback.reason(), rollback.toCheckpoint());
    } else if (thrown instanceof OutOfMemoryError error) {
      return new OutOfMemory(String.valueOf(error.getMessage()));
    }
    StringWriter trace = new StringWriter();
    thrown.printStackTrace(new PrintWriter(trace));
    return new Bug(trace.toString());
  }

  record Unconverged(String reason, boolean refused) implements Fault {
    @Override
    public RuntimeException raise() {
      throw new SolveFailure(reason, refused);
    }
  }

  record InputRefused(List<Problem> problems) implements Fault {
    @Override
    public RuntimeException raise() {
      throw new BadInput(problems);
    }
  }

  record RunEnded(RunFailure.Kind kind, String reason) implements Fault {
    @Override
    public RuntimeException raise() {
      throw new RunFailure(kind, reason);
    }
  }

  record Lost(String reason, boolean toCheckpoint) implements Fault {
    @Override
    public RuntimeException raise() {
      throw new RollbackException(reason, toCheckpoint);
    }
  }

  record OutOfMemory(String reason) implements Fault {
    @Override
    public RuntimeException raise() {
      throw new OutOfMemoryError(reason);
    }
  }

  record Bug(String trace) implements Fault {
    @Override
    public RuntimeException raise() {
      throw new IllegalStateException("a subsystem's actor failed: " + trace);
    }
  }
}
