package io.headroom.settings.internal.fleet;

/** Two valid fleet files for tests to modify: the smallest possible one, and one that uses most features. */
final class FleetTexts {
    static final String MINIMAL = """
            assets:
              - id: north
                area_ha: 12.5
                band: {low_m: -1.2, high_m: -1.0}
                inflow: inflow_m3s
                outer_level: 1.5
                pumps:
                  - count: 2
                    rated: {flow_m3s: 0.5, head_m: 2.5, efficiency: 0.6}
            """;

    static final String FULL = """
            name: Everything
            market: {profile: nl-2021, lot_mw: 0.5, day_ahead_closes: 9:30, dual_pricing: no}
            pools:
              - {id: east, bsp_ean: 8712345678906, afrr: {bids_mw: [1, -1, 5]}, trading: {max_order_mw: 3}}
              - id: west
            connections:
              - {id: dike, ean: 871234567890123451, brp: Trader, limit_kw: 400}
            templates:
              base:
                pool: east
                band: {low_m: 0, high_m: 0.4}
                inflow: {catchment_km2: 3.6, factor: 2, base_m3s: 0.1}
                outer_level: sea_level_m
                gate: {width_m: 2, height_m: 1}
              small:
                template: base
                parameters: {size_ha: 5, flow: null}
                area_ha: $size_ha
                band: {target_m: 0.1}
                pumps: {count: 2, modes: {flow_m3s: [$flow, -0.25], power_kw: 50}}
            assets:
              - id: big.one
                template: base
                connection: dike
                gate: null
                area_by_level: [{level_m: 1, area_ha: 3}, {level_m: 0, area_ha: 1}]
                band: [{from: 04-15, low_m: 0.1, high_m: 0.5}, {from: 10-01, low_m: 0, high_m: 0.3}]
                outer_level: {offset_m: 0.5}
                planning: {objective: {cost: 1, co2: 2}, surcharge_eur_mwh: 30}
                pumps:
                  - id: fitted
                    max_head_m: 2
                    throttled: {max_flow_m3s: [[260], [300, -40]], power_kw: {q2: 0.033, qh2: 0.061, qh: 11.306}}
                    outages: [{from: 2024-06-01, to: 2024-06-02T12:00Z}]
                  - id: variable
                    speed_ranges: [{name: 80%, head_m: {slope: -2, intercept: 4}, power_kw: {slope: 5, intercept: 30}}]
              - template: small
                table:
                  columns: [id, flow, size_ha, pool, band.high_m]
                  rows:
                    - [a, 1, 7, west, 0.6]
                    - [b, 2, null, null, null]
            """;

    private FleetTexts() {}
}
