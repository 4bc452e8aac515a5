# CSV to tab-separated text. gnuplot cuts a quoted cell short at its first comma, miscounts columns
# after a doubled quote, and reads backslashes as escapes.

BEGIN { FS = "\"" }
{
    sub(/\r$/, "")
    gsub(/\t/, " ")
    gsub(/\\/, "&&")
    line = ""
    # The odd pieces lie outside quotes; an empty one between two others was a doubled quote.
    for (i = 1; i <= NF; i++) {
        piece = $i
        if (i % 2 == 1 && piece == "" && i > 1 && i < NF)
            piece = "”"
        else if (i % 2 == 1)
            gsub(/,/, "\t", piece)
        line = line piece
    }
    print line
}
