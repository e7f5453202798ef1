package org.dynglg.data;

/** Data or settings that cannot be used. The message names the cause and the remedy. */
public final class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** Makes one whose message can be shown to a user as it is. */
  public InputException(String message) {
    super(message);
  }
}
