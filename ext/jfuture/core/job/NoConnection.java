package jfuture.core.job;

import jfuture.core.database.Driver;
import jfuture.core.sql.Settings;

/** The driver of a job's link. It is in no pool, and no statement ever passes it. */
final class NoConnection implements Driver {
  @Override
  public boolean isOfJob() {
    return true;
  }

  @Override
  public Object pool() {
    return this;
  }

  @Override
  public boolean isTaken() {
    return false;
  }

  @Override
  public boolean isPinned() {
    return false;
  }

  @Override
  public boolean isRefusal(Throwable error) {
    return false;
  }

  @Override
  public boolean isOfTest(Object transaction) {
    return false;
  }

  @Override
  public boolean takesCallbacks(Object transaction) {
    return false;
  }

  @Override
  public void send(String sql, Settings from, Settings to, boolean inTransaction) {}

  @Override
  public void rollBack(Object transaction) {}

  @Override
  public void welcome() {}

  @Override
  public void keep() {}

  @Override
  public void discard() {}

  @Override
  public void handOver() {}

  @Override
  public void giveBack() {}

  @Override
  public void explainSharing(String culprit, String sql) {}
}
