/** An ice bank: a chiller that freezes a store while power is cheap, to cover a building's cooling later. */
@NullMarked
package com.example.icebank;

import org.jspecify.annotations.NullMarked;
