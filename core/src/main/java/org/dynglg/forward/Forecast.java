package org.dynglg.forward;

import java.util.List;

/**
 * One origin's forecast of one later time, at the fitted sites that have a response then.
 *
 * @param time the time that is forecast, from 0 at the first fitted one
 * @param horizon how many steps that is past the origin
 * @param observed on the original scale
 * @param samples joint draws on the original scale, as {@code [site][draw]}
 * @param logDensities one step ahead, each posterior draw's joint log density, on the scaled
 *     problem, of the responses that have a density; further ahead, none
 */
public record Forecast(
    int time,
    int horizon,
    List<String> sites,
    double[] observed,
    double[][] samples,
    double[] logDensities) {}
