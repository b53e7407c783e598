package jfuture.examples;

import java.io.Serializable;
import java.math.BigInteger;
import java.util.concurrent.Callable;
import java.util.stream.LongStream;

/** What travels to a member is a serializable Java task: a Ruby block cannot leave its process. */
public final class CountPrimes implements Callable<Long>, Serializable {
  private static final long serialVersionUID = 1L;

  private final long from;
  private final long until;

  public CountPrimes(long from, long until) {
    this.from = from;
    this.until = until;
  }

  @Override
  public Long call() {
    return LongStream.range(from, until)
        .filter(n -> BigInteger.valueOf(n).isProbablePrime(40))
        .count();
  }
}
