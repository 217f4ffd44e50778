;; Matching, splitting and replacing by regular expressions.
;;
;; Whatever the input, a search ends with a `%found`, from which each function takes its answer. Its text is a string
;; if the pattern is over characters and the input is a string or a path, and otherwise a byte string.

;; The pattern saw `text` from `start` to `end`, and could match from `from` on; the part before that is the input
;; prefix. A match is a list with a position for the whole and for each group: a pair of indices into `text`, or false
;; for a group that took no part. Adding `shift` to an index gives the one in the caller's input.
(struct %found (text start from end shift matches))

(define-inline (%text-size text) (if (string? text) (string-length text) (bytes-length text)))

(define (%cut text start end)
  (if (string? text) (substring text start end) (subbytes text start end)))

(define-inline (%join-texts like pieces)
  (if (string? like) (%concatenate pieces) (%joined-bytes pieces)))

;; Searching

(define-inline (%searchable who input)
  (%expect who [input "(or/c bytes? string? input-port? path?)" (or (%text? input) (input-port? input) (path? input))])
  (if (path? input) (path->string input) input))

(define-inline (%encodes? compiled input) (and (string? input) (byte-regexp? compiled)))
(define-inline (%as-searched compiled input) (if (%encodes? compiled input) (%string->utf-8 input) input))

(define-inline (%expect-bounds who input start end prefix)
  (cond
    [(input-port? input)
     (%expect who [start exact-nonnegative-integer?] [end "(or/c #f exact-nonnegative-integer?)" (or (not end) (natural? end))])
     (%require "an end at or after the start" (or (not end) (<= start end))
               "~a: ending index is smaller than starting index\n  ending index: ~a\n  starting index: ~a" who end start)]
    [else
     (let ([size (%text-size input)])
       (%expect-range who (if (string? input) "string" "byte string") input size start (or end size)))])
  (%expect who [prefix bytes?]))

;; `search` is one of the rows, and `shift` is the index of `text` in the caller's input.
(define-inline (%search search compiled text start end prefix shift)
  (if (= (bytes-length prefix) 0)
      (%found text start start end shift (search compiled text start start end))
      (%search-after-prefix search compiled (%cut text start end) prefix (+ shift start))))

(define (%search-after-prefix search compiled part prefix shift)
  (let* ([before (if (string? part) (%utf-8->string prefix #\uFFFD) prefix)]
         [text (%join-texts part (list before part))]
         [from (%text-size before)])
    (%found text 0 from (%text-size text) (- shift from) (search compiled text 0 from (%text-size text)))))

;; The bounds count characters, and the positions that it finds count bytes. Its text goes at least one character
;; beyond the match, and on to the end only if `whole?` holds.
(define (%search-encoded compiled text start end prefix whole?)
  (let* ([matches (%regexp-encoding compiled prefix start end text)]
         [from (bytes-length prefix)]
         [stop (if whole? end (min end (+ start (- (%reach matches from) from) 1)))]
         [part (%string->utf-8 (substring text start stop))]
         [seen (if (= from 0) part (bytes-append prefix part))])
    (%found seen 0 from (bytes-length seen) (- (if (= start 0) 0 (string-utf-8-length text 0 start)) from) matches)))

;; The last position of any group of the first match.
(define (%reach matches from)
  (foldl (λ (position reach) (if position (max reach (cdr position)) reach)) from (if (pair? matches) (car matches) '())))

;; Takes nothing from the port, and looks at no more of it than the pattern needs.
(define (%peek-first compiled port start end prefix)
  (let* ([matches (%regexp-peek compiled prefix start (or end (most-positive-fixnum)) port)]
         [from (bytes-length prefix)]
         [reach (%reach matches from)])
    (%found (bytes-append prefix (%peek-bytes (- reach from) start port)) 0 from reach (- start from) matches)))

(define (%count-between start end)
  (if end (- end start) (most-positive-fixnum)))

;; Reads `count` bytes, or all that are left, and writes them to `echo` unless that is false.
(define (%pass-bytes count port echo)
  (when (> count 0)
    (let ([passed (%read-bytes (min count 65536) port)])
      (when echo (write-bytes passed echo))
      (unless (= (bytes-length passed) 0)
        (%pass-bytes (- count (bytes-length passed)) port echo)))))

;; Reads through the match, of which `start` bytes have been read already, and echoes what comes before it.
(define (%read-through found port start echo)
  (let ([whole (caar (%found-matches found))])
    (%pass-bytes (- (+ (car whole) (%found-shift found)) start) port echo)
    (%pass-bytes (- (cdr whole) (car whole)) port #f)))

(define (%read-first compiled port start end echo prefix)
  (let ([found (%peek-first compiled port start end prefix)])
    (%pass-bytes start port #f)
    (if (pair? (%found-matches found))
        (%read-through found port start echo)
        (%pass-bytes (%count-between start end) port echo))
    found))

(define-inline (%expect-echo who echo)
  (%expect who [echo "(or/c #f output-port?)" (or (not echo) (output-port? echo))]))

(define-inline (%find-first who pattern source start end echo prefix)
  (let ([compiled (%pattern who pattern)]
        [input (%searchable who source)])
    (%expect-bounds who input start end prefix)
    (%expect-echo who echo)
    (if (input-port? input)
        (%read-first compiled input start end echo prefix)
        (let* ([end (or end (%text-size input))]
               [found (if (%encodes? compiled input)
                          (%search-encoded compiled input start end prefix echo)
                          (%search %regexp-first compiled input start end prefix 0))])
          (when echo (display (car (%gaps found)) echo))
          found))))

;; Racket takes an event here that gives the search up. scvc has no such event.
(define-inline (%find-by-peeking who pattern port start end progress prefix)
  (let ([compiled (%pattern who pattern)])
    (%expect who [port input-port?] [progress "(or/c #f progress-evt?)" (not progress)])
    (%expect-bounds who port start end prefix)
    (%peek-first compiled port start end prefix)))

;; `take` gives the bytes of a port that lie between two bounds.
(define-inline (%find-all who search pattern source start end prefix take)
  (let* ([compiled (%pattern who pattern)]
         [input (%as-searched compiled (%searchable who source))])
    (%expect-bounds who input start end prefix)
    (if (input-port? input)
        (let ([text (take input start end)])
          (%search search compiled text 0 (bytes-length text) prefix start))
        (%search search compiled input start (or end (%text-size input)) prefix 0))))

(define (%read-between port start end)
  (%pass-bytes start port #f)
  (%read-bytes (%count-between start end) port))

(define (%peek-between port start end)
  (%peek-bytes (%count-between start end) start port))

;; Answers

(define-syntax-rule (%map-groups (position match) answer)
  (cons (let ([position (car match)]) answer)
        (map (λ (position) (and position answer)) (cdr match))))

(define (%texts-of found match)
  (%map-groups (position match) (%cut (%found-text found) (car position) (cdr position))))

(define-inline (%positions-of found match)
  (if (eq? (%found-shift found) 0) match (%shifted match (%found-shift found))))

(define (%shifted match shift)
  (%map-groups (position match) (cons (+ (car position) shift) (+ (cdr position) shift))))

(define-inline (%first-answer answer found)
  (let ([matches (%found-matches found)])
    (and (pair? matches) (answer found (car matches)))))

;; The same, of which the verifier knows what the pattern guarantees.
(define-inline (%first-groups answer pattern echo found)
  (let ([groups (%first-answer answer found)])
    (and groups (%as-groups pattern groups (not echo)))))

(define (%all-texts found)
  (map (λ (match) (%texts-of found match)) (%found-matches found)))

;; The answer, and the last `count` bytes up to the end of the match, which a further search takes for its prefix.
(define-inline (%answer-and-end who answer count found)
  (%expect-natural who count)
  (values (%first-answer answer found) (%first-answer (λ (found match) (%bytes-before found (cdar match) count)) found)))

(define (%bytes-before found end count)
  (let* ([part (%cut (%found-text found) (max (%found-start found) (- end count)) end)]
         [encoded (if (string? part) (%string->utf-8 part) part)])
    (subbytes encoded (max 0 (- (bytes-length encoded) count)))))

;; The texts before, between and after the matches.
(define (%gaps found)
  (let next ([start (%found-from found)] [matches (%found-matches found)])
    (if (pair? matches)
        (cons (%cut (%found-text found) start (caaar matches)) (next (cdaar matches) (cdr matches)))
        (list (%cut (%found-text found) start (%found-end found))))))

(define (%interleave items others)
  (if (pair? items) (cons (car items) (%interleave others (cdr items))) others))

;; The first match

(define-inline (regexp-match pattern input [start 0] [end #f] [echo #f] [prefix #""])
  (%first-groups %texts-of pattern echo (%find-first 'regexp-match pattern input start end echo prefix)))

(define-inline (regexp-match-positions pattern input [start 0] [end #f] [echo #f] [prefix #""])
  (%first-groups %positions-of pattern echo (%find-first 'regexp-match-positions pattern input start end echo prefix)))

(define-inline (regexp-match? pattern input [start 0] [end #f] [echo #f] [prefix #""])
  (pair? (%found-matches (%find-first 'regexp-match? pattern input start end echo prefix))))

(define-inline (regexp-match/end pattern input [start 0] [end #f] [echo #f] [prefix #""] [count 1])
  (%answer-and-end 'regexp-match/end %texts-of count (%find-first 'regexp-match/end pattern input start end echo prefix)))

(define-inline (regexp-match-positions/end pattern input [start 0] [end #f] [echo #f] [prefix #""] [count 1])
  (%answer-and-end 'regexp-match-positions/end %positions-of count
                   (%find-first 'regexp-match-positions/end pattern input start end echo prefix)))

(define-inline (regexp-match-exact? pattern input)
  (let* ([found (%find-first 'regexp-match-positions pattern input 0 #f #f #"")]
         [matches (%found-matches found)])
    (%expect 'regexp-match-exact? [input "(or/c string? bytes? path?)" (not (input-port? input))])
    (and (pair? matches) (equal? (caar matches) (cons 0 (%found-end found))))))

(define-inline (regexp-match-peek pattern port [start 0] [end #f] [progress #f] [prefix #""])
  (%first-groups %texts-of pattern #f (%find-by-peeking 'regexp-match-peek pattern port start end progress prefix)))

(define-inline (regexp-match-peek-positions pattern port [start 0] [end #f] [progress #f] [prefix #""])
  (%first-groups %positions-of pattern #f (%find-by-peeking 'regexp-match-peek-positions pattern port start end progress prefix)))

(define-inline (regexp-match-peek-positions/end pattern port [start 0] [end #f] [progress #f] [prefix #""] [count 1])
  (%answer-and-end 'regexp-match-peek-positions/end %positions-of count
                   (%find-by-peeking 'regexp-match-peek-positions/end pattern port start end progress prefix)))

(define-inline (regexp-try-match pattern port [start 0] [end #f] [echo #f] [prefix #""])
  (%expect 'regexp-try-match [port input-port?])
  (%expect-echo 'regexp-try-match echo)
  (%first-groups (λ (found match) (%read-through found port 0 echo) (%texts-of found match))
                 pattern
                 echo
                 (%find-by-peeking 'regexp-match-peek-positions pattern port start end #f prefix)))

;; All matches

(define-inline (regexp-match* pattern input [start 0] [end #f] [prefix #""]
                              #:match-select [select car] #:gap-select? [gaps? #f])
  (%require "a selection of matches or of gaps" (or select gaps?)
            "regexp-match*: one of `match-select' or `gap-select' must be non-#f")
  (let* ([found (%find-all 'regexp-match* %regexp-all pattern input start end prefix %read-between)]
         [selected (if select (map (λ (texts) (select (%as-groups pattern texts #t))) (%all-texts found)) '())])
    (if gaps? (%interleave (%gaps found) selected) selected)))

(define-inline (%all-positions select pattern found)
  (map (λ (match) (select (%as-groups pattern (%positions-of found match) #f))) (%found-matches found)))

(define-inline (regexp-match-positions* pattern input [start 0] [end #f] [prefix #""] #:match-select [select car])
  (%all-positions select pattern
                  (%find-all 'regexp-match-positions* %regexp-all pattern input start end prefix %read-between)))

(define-inline (regexp-match-peek-positions* pattern port [start 0] [end #f] [prefix #""] #:match-select [select car])
  (%expect 'regexp-match-peek-positions* [port input-port?])
  (%all-positions select pattern
                  (%find-all 'regexp-match-peek-positions* %regexp-all pattern port start end prefix %peek-between)))

(define-inline (regexp-split pattern input [start 0] [end #f] [prefix #""])
  (%gaps (%find-all 'regexp-split %regexp-all pattern input start end prefix %read-between)))

;; Replacing

(define-inline (%replace who search pattern input insert start end prefix)
  (let ([compiled (%pattern who pattern)])
    (%expect who
             [input "(or/c bytes? string?)" (%text? input)]
             [insert "(or/c bytes? string? procedure?)" (or (%text? insert) (procedure? insert))])
    (let ([text (%as-searched compiled input)])
      (%require "a string to put into a string" (not (and (string? text) (bytes? insert)))
                "~a: cannot replace a string with a byte string\n  byte string: ~e" who insert)
      (%expect-bounds who text start end prefix)
      (let ([end (or end (%text-size text))])
        (%replace-matches text start end (%search search compiled text start end prefix 0)
                          (if (procedure? insert) (%checked-insert who pattern text insert) insert))))))

;; A function from the texts of a match to the text that takes its place.
(define-inline (%checked-insert who pattern text insert)
  (λ (texts)
    (let ([result (apply insert (%as-groups pattern texts #f))])
      (%require "a replacement of the input's kind" (if (string? text) (string? result) (bytes? result))
                "~a: contract violation\n  expected: ~a\n  result: ~e" who (if (string? text) 'string? 'bytes?) result)
      result)))

(define (%replace-matches text start end found insert)
  (if (pair? (%found-matches found))
      (let ([pieces (%interleave (%gaps found) (map (%replacer found insert) (%found-matches found)))])
        (%join-texts text (if (= (- end start) (%text-size text))
                              pieces
                              (append (list (%cut text 0 start)) pieces (list (%cut text end (%text-size text)))))))
      text))

;; A function from a match to the text that takes its place.
(define (%replacer found insert)
  (cond
    [(procedure? insert) (λ (match) (insert (%texts-of found match)))]
    [(and (string? insert) (not (string? (%found-text found)))) (%replacer found (%string->utf-8 insert))]
    [(not (%refers-to-groups? insert)) (λ (match) insert)]
    [(string? insert) (λ (match) (%fill-in insert (%texts-of found match)))]
    [else (λ (match) (%fill-in-bytes insert (%texts-of found match)))]))

(define (%refers-to-groups? insert)
  (let ([text (if (string? insert) insert (%latin-1->string insert))])
    (or (string-contains? text "&") (string-contains? text "\\"))))

(define-inline (regexp-replace pattern input insert [prefix #""])
  (%replace 'regexp-replace %regexp-first pattern input insert 0 #f prefix))

(define-inline (regexp-replace* pattern input insert [start 0] [end #f] [prefix #""])
  (%replace 'regexp-replace* %regexp-apart pattern input insert start end prefix))

(define-inline (regexp-replaces input replacements)
  (foldl (λ (replacement text) (regexp-replace* (car replacement) text (cadr replacement))) input replacements))
