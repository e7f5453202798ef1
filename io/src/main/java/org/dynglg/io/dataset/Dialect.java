package org.dynglg.io.dataset;

import java.nio.charset.Charset;
import java.util.List;
import org.dynglg.io.table.DecimalMark;
import org.dynglg.io.time.DateOrder;
import org.jspecify.annotations.Nullable;

/** How the data's file was written, and so how later files of the same user are read. */
record Dialect(
    List<String> siteColumns,
    List<String> timeColumns,
    String xColumn,
    String yColumn,
    List<String> missing,
    @Nullable DateOrder dateOrder,
    @Nullable DecimalMark decimal,
    @Nullable Charset encoding) {}
