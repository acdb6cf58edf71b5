package io.headroom.jobs.internal.market;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.schemas.Market;
import io.headroom.schemas.Prices;
import io.headroom.settings.testing.PoolRig;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class PublishedPricesTest {
    private static final Instant START = PoolRig.START;
    private static final long FIRST = Quarters.of(START);

    private final PublishedPrices prices = new PublishedPrices(Market.DAY_AHEAD, KeyedState.inMemory());

    @Test
    void theRecordThatWasKnownLaterWinsWhereTwoOverlap() {
        prices.update(new Prices(Market.DAY_AHEAD, START.plusSeconds(900), START.plusSeconds(1), List.of(9.0)));
        prices.update(new Prices(Market.DAY_AHEAD, START, START, List.of(1.0, 2.0, 3.0)));

        assertThat(prices.series().values(FIRST, FIRST + 3)).containsExactly(1.0, 9.0, 3.0);
    }

    @Test
    void forgottenPricesLeaveASeriesThatWasAlreadyRead() {
        prices.update(new Prices(Market.DAY_AHEAD, START, START, List.of(1.0)));
        prices.update(new Prices(Market.DAY_AHEAD, START.plusSeconds(900), START, List.of(2.0)));
        assertThat(prices.series().has(FIRST)).isTrue();

        prices.forgetBefore(FIRST + 2);

        assertThat(prices.series().has(FIRST)).isFalse();
        assertThat(prices.series().at(FIRST + 1)).isEqualTo(2.0);
    }
}
