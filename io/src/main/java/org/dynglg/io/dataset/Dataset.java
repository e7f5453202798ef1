package org.dynglg.io.dataset;

import java.util.List;
import org.dynglg.data.Panel;
import org.dynglg.data.Sites;
import org.dynglg.io.table.Notes;
import org.dynglg.io.time.Timeline;
import org.dynglg.model.Model;
import org.dynglg.model.Transform;
import org.dynglg.model.Variant;

/** The data as read, and the part that each column plays. Immutable. */
public final class Dataset {
  private final String source;
  private final Panel panel;
  private final Timeline timeline;
  private final Roles roles;
  private final List<Covariate> covariates;
  private final Dialect dialect;
  private final Notes notes;

  Dataset(
      String source,
      Panel panel,
      Timeline timeline,
      Roles roles,
      List<Covariate> covariates,
      Dialect dialect,
      Notes notes) {
    this.source = source;
    this.panel = panel;
    this.timeline = timeline;
    this.roles = roles;
    this.covariates = List.copyOf(covariates);
    this.dialect = dialect;
    this.notes = new Notes(List.copyOf(notes.notices()), List.copyOf(notes.warnings()));
  }

  /** The name of the file that was read, without its folder, and how many more there were. */
  public String source() {
    return source;
  }

  /** All sites, sorted by name, and all times, with the held-out responses. */
  public Panel panel() {
    return panel;
  }

  /** What a fit may see: no response at a held-out site, and none of the held-out times. */
  public Panel training() {
    return panel.timeRange(0, panel.times() - holdoutLast()).withoutResponsesAt(holdout());
  }

  /** The times, past and future. */
  public Timeline timeline() {
    return timeline;
  }

  /** The response's name. */
  public String response() {
    return roles.response();
  }

  /** The scale on which the response is to be modelled. The panel holds the original one. */
  public Transform transform() {
    return roles.transform();
  }

  /** The panel's covariates for the mean. An indicator is named like {@code area=urban}. */
  public List<String> mean() {
    return roles.mean();
  }

  /** The panel's covariates for the variance over space. */
  public List<String> spaceVariance() {
    return roles.spaceVariance();
  }

  /** The panel's covariates for the variance over time. */
  public List<String> timeVariance() {
    return roles.timeVariance();
  }

  /** The held-out sites, as the panel spells them. */
  public List<String> holdout() {
    return roles.holdout();
  }

  /** How many of the last times are held out. */
  public int holdoutLast() {
    return roles.holdoutLast();
  }

  /** The same data with other sites, and so many last times, held out. */
  public Dataset withHoldout(List<String> sites, int last) {
    return new Dataset(
        source, panel, timeline, roles.withHoldout(sites, last), covariates, dialect, notes);
  }

  /** A variant with these covariates and this transform, and the defaults otherwise. */
  public Model model(Variant variant) {
    return Model.of(variant)
        .withMean(mean().toArray(String[]::new))
        .withSpaceVariance(spaceVariance().toArray(String[]::new))
        .withTimeVariance(timeVariance().toArray(String[]::new))
        .withTransform(transform());
  }

  /** What was done with the data. */
  public List<String> notices() {
    return notes.notices();
  }

  /** What may be wrong with the data. */
  public List<String> warnings() {
    return notes.warnings();
  }

  /** Whether a fit would see the same in both, whatever files they came from. */
  public boolean sameDataAs(Dataset other) {
    Sites sites = panel.sites();
    Panel theirs = other.panel;
    List<String> names = panel.covariateNames();
    boolean same =
        roles.equals(other.roles)
            && timeline.equals(other.timeline)
            && panel.times() == theirs.times()
            && names.equals(theirs.covariateNames())
            && sites.names().equals(theirs.sites().names())
            && sites.isGeographic() == theirs.sites().isGeographic();
    for (int s = 0; same && s < sites.size(); s++) {
      same = sites.x(s) == theirs.sites().x(s) && sites.y(s) == theirs.sites().y(s);
      for (int t = 0; t < panel.times(); t++) {
        same &= Double.compare(panel.response(t, s), theirs.response(t, s)) == 0;
        for (String name : names) {
          same &= Double.compare(panel.covariate(name, t, s), theirs.covariate(name, t, s)) == 0;
        }
      }
    }
    return same;
  }

  /** Whether each site keeps one value of a covariate at all times. */
  boolean isPerSite(String name) {
    for (int t = 1; t < panel.times(); t++) {
      for (int s = 0; s < panel.sites().size(); s++) {
        if (Double.compare(panel.covariate(name, t, s), panel.covariate(name, 0, s)) != 0) {
          return false;
        }
      }
    }
    return true;
  }

  /** Whether all sites share each time's value of a covariate. */
  boolean isPerTime(String name) {
    for (int t = 0; t < panel.times(); t++) {
      for (int s = 1; s < panel.sites().size(); s++) {
        if (Double.compare(panel.covariate(name, t, s), panel.covariate(name, t, 0)) != 0) {
          return false;
        }
      }
    }
    return true;
  }

  List<Covariate> covariates() {
    return covariates;
  }

  Dialect dialect() {
    return dialect;
  }
}
