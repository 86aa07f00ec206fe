//! Columns that the user names, and files that have more than one reading.

use rlpc_weights::SymbolClass::{Byte, Text};
use rlpc_weights::{Delimiter, ReadOptions, read_weights};

use crate::{assert_reads, assert_refused, named, of_class, offers, outcome};

#[test]
fn a_row_with_another_delimiter_is_no_title() {
    for above in [
        "cat 50\ndog 40",
        "cat 50",
        "new york 50",
        "cat,50",
        "cat; 50",
        "cat|50",
        "cat: 50",
        "cat=50",
        "50 cat",
        "cat,50,noun",
        "a,b 50",
        "cat 0.5%",
        "#tag 50",
        "Table 1",
    ] {
        let file = format!("{above}\nant\t3\nbee\t2\ncow\t1");
        assert_refused(&file, Text, "line 1, cell 1", "a different delimiter");
        assert!(outcome(&file, &named("1", "2")).contains("line 1"), "{file:?}");
    }
    assert_refused("cat 50\nant\t3\nbee\t2", Text, "line 1, cell 1", "above line 2, remove them");
    assert_refused("ant 3\nbee 2\ncat\t50", Text, "line 3, cell 1", "a different delimiter");
    assert_refused(
        "cat 5\ndog 4\nword,count\nant,3\nbee,2\ncow,1",
        Text,
        "line 1, cell 1",
        "a different delimiter",
    );
    assert_refused(
        "cat\t50\n      3 ant\n      2 bee",
        Text,
        "line 1, cell 1",
        "a different delimiter",
    );
    assert_refused("York, UK, 5\nant, 3\nbee, 2", Text, "line 1, cell 3", "no heading");
    assert_refused("York, UK 5\nant 3\nbee 2", Text, "line 1, cell 3", "no heading");
    assert_refused("cat $5\nant 3\nbee 2", Text, "line 1, cell 2", "not a number");
}

#[test]
fn a_line_that_cannot_be_a_row_is_a_title() {
    for above in ["Table 1\nword,count", "Year: 2024\nPages: 30\nword,count", "Saved at 12:30"] {
        assert_reads(
            format!("{above}\nant,3\nbee,2\ncow,1"),
            Text,
            &[("ant", "3"), ("bee", "2"), ("cow", "1")],
        );
    }
    assert_reads("Table 1\n97,3\n98,2", Byte, &[("97", "3"), ("98", "2")]);
}

#[test]
fn an_unclear_file_is_refused_with_its_readings() {
    // The first reading to be offered, and the one that earlier versions took.
    for (file, first, former) in [
        ("1 the 120\n2 of 70", "the=120|of=70", "the 120=1|of 70=2"),
        ("      1 the 120\n      2 of 70", "the=120|of=70", "the 120=1|of 70=2"),
        ("len count percent\n1 301 30.1\n2 176 17.6", "1=301|2=176", "301 30.1=1|176 17.6=2"),
        ("      1    152\n      2    124", "1=152|2=124", "152=1|124=2"),
        ("    200   7000\n    404   2000", "200=7000|404=2000", "7000=200|2000=404"),
        ("     90   cat   28\n     70   dog   20", "cat=28|dog=20", "cat   28=90|dog   20=70"),
        ("length,words\n1,152\n2,124", "1=152|2=124", "152=1|124=2"),
        ("    200 -> 7000\n    404 -> 2000", "200=7000|404=2000", "-> 7000=200|-> 2000=404"),
        ("id,tokens\n1,152\n2,124", "1=152|2=124", "152=1|124=2"),
        ("retry_count,n\n0,152\n1,124", "0=152|1=124", "152=0|124=1"),
        ("hit_count\tpages\n0\t152\n1\t124", "0=152|1=124", "152=0|124=1"),
        ("n,length\n152,1\n124,2", "", "152=1|124=2"),
        ("status,count,bytes\n200,90,120\n404,10,33", "200=90|404=10", "120=90|33=10"),
        ("method,count,avg_value\nGET,90,1.5\nPUT,10,2.5", "GET=90|PUT=10", "1.5=90|2.5=10"),
        ("method,key_size,count\nGET,16,90\nPUT,32,10", "", "16=90|32=10"),
        ("status,count,name\n200,90,OK\n404,10,Lost", "", "OK=90|Lost=10"),
        ("item,unit_weight,count\nnut,2,90\nbolt,7,10", "", "nut=2|bolt=7"),
        (
            "    key  n  bytes\n 0   26  2     42\n 1   27  6    238",
            "",
            "26  2     42=0|27  6    238=1",
        ),
        ("the 0,5\nof 0,25", "", "the 0=5|of 0=25"),
    ] {
        let offers = offers(file);
        assert!(
            offers.len() > 1 && (first.is_empty() || offers[0] == first),
            "{file:?}: {offers:?}"
        );
        assert!(offers.contains(&format!("*{former}")), "{file:?}: {offers:?}");
    }
}

#[test]
fn a_mistake_in_one_reading_does_not_make_the_other_right() {
    assert_refused("length,words\n1,152\n2,12O\n3,68", Text, "line 1", "not clear");
    assert_refused("count length\n152 1\n12O 2\n68 3", Text, "line 1", "not clear");
    assert_refused("1 152\n2 12O\n3 68", Text, "line 1", "or the rows of a table");
}

#[test]
fn a_doubtful_heading_names_no_class() {
    let options = ReadOptions { heading_sets_class: true, ..of_class(Text) };
    let error = outcome("status,count,bytes\n200,90,120\n404,10,33", &options);
    assert!(error.contains("not clear"), "{error}");
}

#[test]
fn a_heading_above_the_wrong_column_names_no_class() {
    let options = ReadOptions { heading_sets_class: true, ..of_class(Text) };
    let file = "method,bytes\nGET,4500\nPUT,900";
    let error = read_weights(file.as_bytes(), "", &options).unwrap_err();
    assert_eq!(outcome(file, &error.readings[0].options), "GET=4500|PUT=900");
}

#[test]
fn numbers_below_a_rule_are_not_silently_read_the_other_way() {
    // rlpc 0.1.0 read these symbols first, though they are aligned as `uniq -c` aligns its counts.
    assert_eq!(offers("-----\n    158 66\n    136 20"), ["158=66|136=20", "66=158|20=136"]);
}

#[test]
fn a_colon_is_not_silently_part_of_every_symbol() {
    assert_refused("the: 5\nof: 3", Text, "line 1", "ends in a mark");
}

#[test]
fn a_mistake_in_the_first_row_brings_no_other_readings() {
    assert_eq!(offers("rank,word,count\n1,the,NaN\n2,of,70\n3,and,65"), [""; 0]);
}

#[test]
fn plain_headings_leave_no_doubt() {
    for file in [
        "count,length\n152,1\n124,2",
        "n,byte\n152,1\n124,2",
        "rank,count,token\n1,152,1\n2,124,2",
        "id,name,count\n7,1,152\n8,2,124",
        "rank,bytes,count\n7,1,152\n8,2,124",
        "bytes,count,size\n1,152,7\n2,124,8",
        "length count\n1 152\n2 124",
        "count length\n152 1\n124 2",
    ] {
        assert_reads(file, Text, &[("1", "152"), ("2", "124")]);
    }
}

#[test]
fn unknown_headings_are_offered_and_can_be_named() {
    for (file, symbol, weight) in [
        ("Word\tFREQcount\tCDcount\nthe\t9\t4\nof\t7\t3", "Word", "FREQcount"),
        ("ngram,freq,cumshare\nthe,9,0.5\nof,7,0.9", "ngram", "freq"),
        ("Letter,Frequency,Percentage\nthe,9,56\nof,7,44", "Letter", "Frequency"),
        ("language,words\nthe,9\nof,7", "language", "words"),
        ("A list\n\nlemma films books\nthe 9 4\nof 7 3", "lemma", "films"),
        (r#"[{"ngram": "the", "k": 9, "x": 0}, {"k": 7, "ngram": "of"}]"#, "ngram", "k"),
    ] {
        let error = read_weights(file.as_bytes(), "", &of_class(Text)).unwrap_err();
        let options = named(symbol, weight);
        assert_eq!(outcome(file, &options), "the=9|of=7");
        assert_eq!(outcome(file, &named("1", "2")), "the=9|of=7");
        let offered = &error.readings[0].options;
        assert_eq!((&offered.symbol, &offered.weight), (&options.symbol, &options.weight));
    }
}

#[test]
fn a_named_column_is_not_second_guessed() {
    for (file, symbol, weight, expected) in [
        ("word,count\n1,152\n2,124", "count", "word", "152=1|124=2"),
        ("word,count\n1,152\n2,124", "2", "", "152=1|124=2"),
        ("word,count\n1,152\n2,124", "", "word", "152=1|124=2"),
        ("word,count,weight\na,1,2", "", "count", "a=1"),
        ("lemma,word,count\na,b,2", "lemma", "", "a=2"),
        ("word,2023,2024\na,1,2", "word", "2024", "a=2"),
        ("# lemma,films\na,1", "lemma", "films", "a=1"),
        ("5 404\n12 200", "2", "1", "404=5|200=12"),
        ("      1    152\n      2    124", "1", "2", "1=152|2=124"),
        ("      5 C:\\new\n      3 b", "2", "1", "C:\\new=5|b=3"),
        ("1\tthe\t120\n2\tof\t70", "2", "3", "the=120|of=70"),
        ("Results (n = 500)\nno word n\n1 the 120\n2 of 70", "2", "3", "the=120|of=70"),
        ("the,5,a note\nof,3", "1", "2", "the=5|of=3"),
        ("| the | 5 | 7 |\n| of | 3 | 2 |", "1", "3", "the=7|of=2"),
    ] {
        assert_eq!(outcome(file, &named(symbol, weight)), expected, "{file:?}");
    }
}

#[test]
fn names_that_do_not_fit_are_explained() {
    for (file, symbol, weight, cause) in [
        ("word,count\na,1", "word", "cuont", "no column `cuont`; its columns are `word`, `count`"),
        ("a,1\nb,2", "word", "", "no column `word`"),
        ("a,1\nb,2", "1", "3", "no column `3`; its columns are 1 to 2"),
        ("1 | a | 5\n2 | b | 3", "word", "", "its columns are 1 to 3"),
        ("a,1\nb,2", "0", "2", "no column `0`"),
        ("a,1\nb,2", "2", "2", "the same column"),
        ("word,n,n\na,1,2", "word", "n", "more than one column `n`"),
        ("status,count,bytes\n200,9,120\n404,1,33", "", "count", "not clear"),
        ("a,1,234\nb,2", "1", "2", "line 1, cell 3: the row `a,1,234` has a cell with no heading"),
        ("a,5,\nb,6,2", "1", "3", "line 1, cell 3: the row `a,5,` has no weight"),
    ] {
        let error = outcome(file, &named(symbol, weight));
        assert!(error.contains(cause), "{file:?}: {error}");
    }
}

#[test]
fn phrases_are_offered() {
    for (file, phrases) in [
        ("red fox 9\nold hen 4\nbig cat 2", "red fox=9|old hen=4|big cat=2"),
        ("hen 4\nthe red fox 9", "hen=4|the red fox=9"),
        ("red fox 9\nhen 4\ncat 2", "red fox=9|hen=4|cat=2"),
        ("phrase count\nred fox 9\nhen 4", "red fox=9|hen=4"),
    ] {
        assert_eq!(offers(file)[0], phrases);
        let options = ReadOptions { delimiter: Some(Delimiter::LastSpace), ..of_class(Text) };
        assert_eq!(outcome(file, &options), phrases);
    }
}

#[test]
fn a_word_list_may_hold_quotes_and_backslashes() {
    for space in [" ", "\t"] {
        let file = |text: &str| text.replace(' ', space);
        assert_eq!(
            outcome(&file("cat 5\n\"dog 1\nhen\" 1"), &of_class(Text)),
            "cat=5|\"dog=1|hen\"=1"
        );
        assert_eq!(offers(&file("\"cat\" 5\n\"dog 1")), ["\"cat\"=5|\"dog=1"]);
        assert_eq!(offers(&file("C:\\new 5\n\\o/ 1")), ["C:\\new=5|\\o/=1"]);
    }
    assert_eq!(offers("cat,5\n\"dog,1"), ["cat=5|\"dog=1"]);
    assert_eq!(outcome("cat,5\n\"dog,1", &named("1", "2")), "cat=5|\"dog=1");
}

#[test]
fn a_count_before_an_identifier_is_not_read_backwards() {
    for header in [
        "cnt,status",
        "num,code",
        "requests,status_code",
        "Requests,Status Code",
        "visits,userId",
        "CNT,length",
        "num_calls,size",
        "req_cnt,size",
        "qty,value",
        "value,status_code",
    ] {
        for delimiter in [",", ";", "\t"] {
            let file = format!("{header}\n7000,200\n20,404").replace(',', delimiter);
            assert_eq!(offers(&file), ["*7000=200|20=404", "200=7000|404=20"], "{file:?}");
        }
    }
    for file in ["cnt status\n7000 200\n20 404", "cnt|status\n7000|200\n20|404"] {
        assert!(offers(file).iter().any(|it| it.ends_with("200=7000|404=20")), "{file:?}");
    }
}

#[test]
fn ranks_ids_and_running_totals_are_not_silently_taken_for_weights() {
    for (file, former) in [
        ("word,rank\nthe,1\nof,2", "the=1|of=2"),
        ("rank,word\n1,the\n2,of", "the=1|of=2"),
        ("token\tid\nthe\t1\nof\t2", "the=1|of=2"),
        ("word rank\n the    1\n  of    2", "the=1|of=2"),
        ("Word,Frequency rank,Per million\nthe,1,520\nof,2,310", "the=1|of=2"),
        ("opcode,executed,cumulative %\nadd,600,60\nmov,400,100", "add=60|mov=100"),
        ("name,calls,retry_count\nGET,900,1\nPUT,90,7", "GET=1|PUT=7"),
    ] {
        assert!(offers(file).contains(&format!("*{former}")), "{file:?}: {:?}", offers(file));
    }
    assert_eq!(outcome("word,rank\nthe,1\nof,2", &named("", "rank")), "the=1|of=2");
    for title in ["Source code\n", "Counts, source code\n"] {
        let delimiter = if title.contains(',') { ',' } else { ' ' };
        let file = format!("{title}fn{delimiter}120\nlet{delimiter}7");
        assert_reads(file, Text, &[("fn", "120"), ("let", "7")]);
    }
}

#[test]
fn a_title_with_a_comma_does_not_make_decimal_commas_delimiters() {
    for titles in ["Counts, March 2024\nanimal rate", "Seen in March, by script"] {
        let file = format!("{titles}\ndog 0,55\ncat 0,11");
        assert_eq!(offers(&file), ["dog 0=55|cat 0=11", "dog=0.55|cat=0.11"]);
    }
}

#[test]
fn comments_do_not_make_a_table_look_like_prose() {
    let file = "# Licence line\n".repeat(12) + "length,words\n1,152\n2,124";
    assert_eq!(offers(&file), ["1=152|2=124", "*152=1|124=2"]);
}

#[test]
fn a_count_after_its_symbol_raises_no_doubt() {
    for header in [
        "status,cnt",
        "n,value",
        "num,count",
        "num,cnt",
        "id,requests",
        "length,code_points",
        "Requests, by status",
    ] {
        let file = format!("{header}\n200,7000\n404,20");
        assert_reads(file, Text, &[("200", "7000"), ("404", "20")]);
    }
    assert_reads("num,size\none,7\ntwo,2", Text, &[("one", "7"), ("two", "2")]);
}

#[test]
fn verbatim_is_offered_only_for_a_quote_or_a_backslash() {
    for file in ["word,count\na,70\nb,20\nTotal,90", " word | n\n---+---\n a | 7\n   | 2\n b | 1"] {
        assert_eq!(offers(file), [""; 0], "{file:?}");
    }
    let error = read_weights(&b"cat,5\n\"dog,1"[..], "", &of_class(Text)).unwrap_err();
    assert_eq!(error.readings[0].example, "`\"dog` weighs 1");
}
