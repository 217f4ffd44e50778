;; Regular expressions, on strings and paths. A match is a list with a position for the whole and
;; for each group: a pair of indices, or false for a group that took no part.

(define-inline (%checked-regexp who source perl?)
  (%expect who [source string?])
  (%require "a well-formed regular expression" (not (%regexp-fault source perl?))
            "~a: ~a\n  pattern: ~e" who (%regexp-fault source perl?) source)
  (%make-regexp source perl?))

(define-inline (regexp source) (%checked-regexp 'regexp source #f))
(define-inline (pregexp source) (%checked-regexp 'pregexp source #t))
(define-inline (pregexp? value) (and (regexp? value) (%perl-regexp? value)))

(define-inline (regexp-quote text [case-sensitive? #t])
  (%expect 'regexp-quote [text string?])
  (if case-sensitive?
      (%unless-unchanged text (%regexp-quote text))
      (string-append "(?i:" (%regexp-quote text) ")")))

(define-inline (regexp-replace-quote text)
  (%expect 'regexp-replace-quote [text string?])
  (regexp-replace* #rx"[&\\]" text "\\\\&"))

(define-inline (%pattern who pattern)
  (when (bytes? pattern) (%beyond-limit "regular expressions over bytes" (%place)))
  (%expect who [pattern "(or/c regexp? byte-regexp? string? bytes?)" (or (regexp? pattern) (string? pattern))])
  (if (string? pattern) (regexp pattern) pattern))

(define-inline (%subject who input)
  (when (or (bytes? input) (input-port? input))
    (%beyond-limit "matching a regular expression against bytes or a port" (%place)))
  (%expect who [input "(or/c string? path?)" (or (string? input) (path? input))])
  (if (string? input) input (path->string input)))

;; Binds `text` to the input as a string and `matches` to the first match, or to all.
(define-syntax-rule (%with-matches who (pattern input start end all?) (text matches) body)
  (let* ([compiled (%pattern who pattern)]
         [text (%subject who input)]
         [end (or end (string-length text))])
    (%expect-range who "string" text (string-length text) start end)
    (let ([matches (%regexp-search compiled text start end all?)])
      body)))

(define (%matched-text text position)
  (substring text (car position) (cdr position)))

(define (%matched-texts text match)
  (cons (%matched-text text (car match))
        (map (λ (position) (and position (%matched-text text position))) (cdr match))))

(define-inline (regexp-match-positions pattern input [start 0] [end #f])
  (%with-matches 'regexp-match-positions (pattern input start end #f) (text matches)
                 (and (pair? matches) (car matches))))

(define-inline (regexp-match pattern input [start 0] [end #f])
  (%with-matches 'regexp-match (pattern input start end #f) (text matches)
                 (and (pair? matches) (%matched-texts text (car matches)))))

(define-inline (regexp-match? pattern input [start 0] [end #f])
  (%with-matches 'regexp-match? (pattern input start end #f) (text matches)
                 (pair? matches)))

(define-inline (regexp-match-exact? pattern input)
  (let ([match (regexp-match-positions pattern input)])
    (and match (equal? (car match) (cons 0 (string-length (%subject 'regexp-match-exact? input)))))))

(define-inline (regexp-match-positions* pattern input [start 0] [end #f] #:match-select [select car])
  (%with-matches 'regexp-match-positions* (pattern input start end #t) (text matches)
                 (map select matches)))

(define-inline (regexp-match* pattern input [start 0] [end #f] #:match-select [select car] #:gap-select? [gaps? #f])
  (%with-matches 'regexp-match* (pattern input start end #t) (text matches)
                 (let ([found (if select (map (λ (match) (select (%matched-texts text match))) matches) '())])
                   (if gaps? (%interleave (%gaps text start end matches) found) found))))

(define-inline (regexp-split pattern input [start 0] [end #f])
  (%with-matches 'regexp-split (pattern input start end #t) (text matches)
                 (%gaps text start end matches)))

;; The texts before, between and after the matches.
(define (%gaps text start end matches)
  (if (pair? matches)
      (cons (substring text start (caaar matches)) (%gaps text (cdaar matches) end (cdr matches)))
      (list (substring text start end))))

(define (%interleave items others)
  (if (pair? items) (cons (car items) (%interleave others (cdr items))) others))

(define-inline (%replace who pattern input insert all?)
  (when (bytes? insert) (%beyond-limit "regular expressions over bytes" (%place)))
  (%expect who [insert "(or/c string? procedure?)" (or (string? insert) (procedure? insert))])
  (let ([start 0] [end #f])
    (%with-matches who (pattern input start end all?) (text matches)
                   (%replace-matches text matches insert))))

(define-inline (regexp-replace pattern input insert) (%replace 'regexp-replace pattern input insert #f))
(define-inline (regexp-replace* pattern input insert) (%replace 'regexp-replace* pattern input insert #t))

(define-inline (regexp-replaces input replacements)
  (foldl (λ (replacement text) (regexp-replace* (car replacement) text (cadr replacement))) input replacements))

(define (%replace-matches text matches insert)
  (if (pair? matches)
      (%concatenate (%interleave (%gaps text 0 (string-length text) matches)
                                 (map (λ (match)
                                        (let ([groups (%matched-texts text match)])
                                          (if (string? insert) (%fill-in insert groups) (apply insert groups))))
                                      matches)))
      text))
