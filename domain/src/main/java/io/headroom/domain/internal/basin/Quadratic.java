package io.headroom.domain.internal.basin;

import java.io.Serializable;

/** {@code constant + linear x + square x²}. */
public record Quadratic(double constant, double linear, double square) implements Serializable {
    public double at(double x) {
        return constant + x * (linear + x * square);
    }
}
