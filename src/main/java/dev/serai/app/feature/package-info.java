/** What each area of the product adds to the gateway. */
package dev.serai.app.feature;
