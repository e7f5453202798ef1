package org.dynglg.baseline;

import java.util.Locale;

/** How a baseline forecasts: a site's departure from its mean shrinks by some factor each step. */
public enum Rule {
  /** It does not shrink: tomorrow will be like today. */
  PERSISTENCE,
  /** It shrinks by the site's own least-squares coefficient. */
  AR1,
  /** It is gone at once. */
  SITE_MEAN;

  /** Its name in files and tables. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
