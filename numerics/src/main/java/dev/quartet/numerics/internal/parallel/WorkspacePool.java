package dev.quartet.numerics.internal.parallel;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Workspaces that parallel tasks borrow, so that no more are made than are in use at once. */
public final class WorkspacePool<T> {
  private final Queue<T> idle = new ConcurrentLinkedQueue<>();
  private final Supplier<T> factory;

  public WorkspacePool(Supplier<T> factory) {
    this.factory = factory;
  }

  public void lend(Consumer<T> borrower) {
    T spare = idle.poll();
    T workspace = spare == null ? factory.get() : spare;
    borrower.accept(workspace);
    idle.add(workspace);
  }
}
