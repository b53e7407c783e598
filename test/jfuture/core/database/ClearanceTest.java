package jfuture.core.database;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import jfuture.core.CoreFixture;
import jfuture.core.cell.Cell;
import jfuture.core.sql.Dialect;
import org.junit.jupiter.api.Test;

class ClearanceTest extends CoreFixture {
  private final Link link = new Link(new Databases(engine, core.waits), null, Dialect.POSTGRESQL);
  private final Loan loan = link.loan;

  private Party start(Party creator, Cell<?> future) {
    return loan.roster.beginRun(loan.roster.seat(creator, future, false), null, List.of());
  }

  @Test
  void aRollbackWaitsForABlockThatIsMadeWhileItLooksForThem() {
    Party maker = start(loan.lender, new Cell<>(engine));
    Cell<String> late = new Cell<>(engine);
    List<Party> started = new ArrayList<>();
    Cell<String> lazy =
        new Cell<>(engine) {
          /** The rollback asks this after it has listed the seats. */
          @Override
          public boolean isDormant() {
            if (started.isEmpty()) {
              started.add(start(maker, late));
            }
            return true;
          }
        };
    loan.roster.seat(loan.lender, lazy, false);

    new Clearance(link, loan).doom(loan.base, loan.lender);

    assertTrue(late.isDone(), "it is cancelled");
    assertTrue(started.get(0).isDue(), "its run is waited for");
    assertFalse(lazy.isDone(), "a lazy future is left alone");
  }
}
