package io.headroom.domain.internal.basin;

import java.io.Serializable;

/**
 * The relation between a basin's level and its volume. The surface area is linear between the given points, and
 * constant beyond them.
 */
public final class StorageCurve implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double[] levelsM;
    private final double[] areasM2;
    private final double[] volumesM3;

    /** The levels must rise strictly, and the areas must be positive. */
    public StorageCurve(double[] levelsM, double[] areasM2) {
        this.levelsM = levelsM.clone();
        this.areasM2 = areasM2.clone();
        volumesM3 = new double[levelsM.length];
        for (int i = 1; i < levelsM.length; i++) {
            volumesM3[i] = volumesM3[i - 1] + (levelsM[i] - levelsM[i - 1]) * (areasM2[i] + areasM2[i - 1]) / 2;
        }
    }

    public static StorageCurve ofArea(double areaM2) {
        return new StorageCurve(new double[] {0}, new double[] {areaM2});
    }

    public double areaM2(double levelM) {
        int i = lastAtOrBelow(levelsM, levelM);
        double riseM = levelM - levelsM[i];
        return areasM2[i] + widening(i, riseM) * riseM;
    }

    /** The volume above the level of the first point. It is negative below that level. */
    public double volumeM3(double levelM) {
        int i = lastAtOrBelow(levelsM, levelM);
        double riseM = levelM - levelsM[i];
        return volumesM3[i] + riseM * (areasM2[i] + widening(i, riseM) * riseM / 2);
    }

    public double levelM(double volumeM3) {
        int i = lastAtOrBelow(volumesM3, volumeM3);
        double extraM3 = volumeM3 - volumesM3[i];
        double widening = widening(i, extraM3);
        if (widening == 0) {
            return levelsM[i] + extraM3 / areasM2[i];
        }
        return levelsM[i] + 2 * extraM3 / (areasM2[i] + Math.sqrt(areasM2[i] * areasM2[i] + 2 * widening * extraM3));
    }

    private double widening(int point, double beyond) {
        return beyond < 0 || point == levelsM.length - 1
                ? 0
                : (areasM2[point + 1] - areasM2[point]) / (levelsM[point + 1] - levelsM[point]);
    }

    private static int lastAtOrBelow(double[] rising, double value) {
        int i = 0;
        while (i + 1 < rising.length && rising[i + 1] <= value) {
            i++;
        }
        return i;
    }
}
