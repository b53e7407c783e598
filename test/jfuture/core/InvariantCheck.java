package jfuture.core;

import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import jfuture.core.util.Invariants;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Fails a test in which an assertion of the core has failed, on whichever thread. */
public final class InvariantCheck implements AfterEachCallback {
  @Override
  public void afterEach(ExtensionContext context) {
    assertTrue(Invariants.class.desiredAssertionStatus(), "assertions are off");
    assertNull(System.clearProperty(Invariants.BROKEN));
  }
}
