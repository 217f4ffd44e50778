;; `racket/pretty`. The ordinary printer spells the value on one line, so it alone knows how each kind
;; of value is written. That line is parsed into a tree, which is then broken into lines as Racket does.

(define-inline (%checked-columns columns)
  (%expect 'pretty-print-columns [columns "(or/c integer? 'infinity)" (or (integer? columns) (eq? columns 'infinity))])
  columns)

(define %pretty-print-columns (make-parameter 79 (λ (columns) (%checked-columns columns))))
(define-inline pretty-print-columns (%checked-parameter %pretty-print-columns %checked-columns))

(define-inline (%pretty who mode value port newline?)
  (%expect who [port output-port?] [newline? boolean?])
  (%pretty-print mode value port (pretty-print-columns) newline?))

(define-inline (pretty-print value [port (current-output-port)] #:newline? [newline? #t])
  (%pretty 'pretty-print 'print value port newline?))

(define-inline (pretty-write value [port (current-output-port)] #:newline? [newline? #t])
  (%pretty 'pretty-write 'write value port newline?))

(define-inline (pretty-display value [port (current-output-port)] #:newline? [newline? #t])
  (%pretty 'pretty-display 'display value port newline?))

(define-alias %scheme/pretty:pretty-print pretty-write)

(define (pretty-print-handler value)
  (unless (void? value) (pretty-print value)))

(define-inline (pretty-format value [columns (pretty-print-columns)] #:mode [mode 'print])
  (%expect 'pretty-format
           [columns "(or/c integer? 'infinity)" (or (integer? columns) (eq? columns 'infinity))]
           [mode "(or/c 'print 'write 'display)" (memq mode '(print write display))])
  (call-with-output-string (λ (port) (%pretty-print mode value port columns #f))))

(define (%pretty-print mode value port columns newline?)
  (let ([tree (%parse-printed (if (eq? mode 'print) (%marked-line value) (%write-string value)) mode)])
    (%lay-out tree port (if (number? columns) columns +inf.0))
    (when (and newline? (number? columns)) (newline port))))

;; A constructor-style printer has a layout of its own, so meanwhile it starts with this noncharacter.
(define %call-opener "\uFFFF(")
(define %is-pretty? #f)

(define (%marked-line value)
  (let ([outer %is-pretty?])
    (dynamic-wind (λ () (set! %is-pretty? #t)) (λ () (%print-string value)) (λ () (set! %is-pretty? outer)))))

(define (%unmarked text) (string-replace text %call-opener "("))

;; A node of the tree. A word is only an `opener`, and a prefix such as a quote has one part and no `closer`.
;; `name` is the symbol that a word stands for in data. `width` is that of the node on one line.
(struct %printed (opener parts closer name width))

(define (%printed-word text name)
  (%printed text '() "" name (string-length text)))

(define (%printed-group opener parts closer)
  (%printed opener parts closer #f
            (+ (string-length (%unmarked opener)) (max (- (length parts) 1) 0) (string-length closer)
               (foldl (λ (part width) (+ width (%printed-width part))) 0 parts))))

(define (%parse-printed line mode)
  (define position 0)
  (define (take-to end) (begin0 (substring line position end) (set! position end)))
  (define (take? text) (and (%text-at? line position text) (take-to (+ position (string-length text)))))
  (define (parse-group opener closer is-data?)
    (let loop ([parts '()])
      (cond
        [(take? closer)
         (%abbreviated (%printed-group opener (reverse (if (eq? mode 'print) (%with-plain-tail parts) parts)) closer))]
        [(or (null? parts) (take? " ")) (let ([part (parse closer is-data?)]) (and part (loop (cons part parts))))]
        [else #f])))
  (define (parse-prefixed prefix closer is-data?)
    (let ([part (parse closer (or is-data? (equal? prefix "'")))])
      (and part (%printed-group prefix (list part) ""))))
  (define (parse closer is-data?)
    (cond
      [(ormap take? '("'" "`" ",@" ", " "," "#'" "#`" "#,@" "#, " "#," "#&"))
       => (λ (prefix) (parse-prefixed prefix closer is-data?))]
      [(%set-at? line position) (parse-group (take? "#<") ">" is-data?)]
      [(take? "{") (parse-group "{" "}" is-data?)]
      [else
       (let ([word (take-to (%word-end line position (equal? closer ">")))])
         (cond
           [(and (string-prefix? word "#") (%is-label? word)) (parse-prefixed word closer is-data?)]
           [(take? "(") (parse-group (string-append word "(") ")" is-data?)]
           [(equal? word "") #f]
           [else (%printed-word (if (eq? mode 'display) (%displayed-word word) word)
                                (and is-data? (string->symbol word)))]))]))
  ;; Only the name of an opaque value can hold a bracket that misleads the parser.
  (let ([tree (parse "" (not (eq? mode 'print)))])
    (if (and tree (= position (string-length line))) tree (%printed-word line #f))))

(define (%text-at? line start text)
  (and (<= (+ start (string-length text)) (string-length line))
       (for/and ([character (in-string text)] [index (in-naturals start)])
         (char=? character (string-ref line index)))))

(define (%set-at? line start)
  (and (%text-at? line start "#<")
       (ormap (λ (kind) (%text-at? line (+ start 2) kind))
              '("set:" "seteq:" "seteqv:" "mutable-set:" "mutable-seteq:" "mutable-seteqv:"))))

(define (%is-label? word) (regexp-match? #px"^#[0-9]+=$" word))

;; A word ends at a space or a bracket that is not quoted. Inside a set, so it does before the closing `>`.
(define (%word-end line start in-set?)
  (define (at index) (and (< index (string-length line)) (string-ref line index)))
  (define (ends? index)
    (if (eqv? (at index) #\>) (and in-set? (ends? (+ index 1))) (memv (at index) '(#f #\space #\( #\) #\}))))
  (define (after closer index)
    (cond
      [(not (at index)) index]
      [(eqv? (at index) closer) (+ index 1)]
      [else (after closer (+ index (if (and (eqv? closer #\") (eqv? (at index) #\\)) 2 1)))]))
  (min (string-length line)
       (if (%text-at? line start "#<")
           (let loop ([end (after #\> start)]) (if (ends? end) end (loop (after #\> end))))
           (let loop ([index start])
             (case (at index)
               [(#\" #\|) (loop (after (at index) (+ index 1)))]
               [(#\\) (loop (+ index 2))]
               [(#\=) (if (%is-label? (substring line start (+ index 1))) (+ index 1) (loop (+ index 1)))]
               [else (if (ends? index) index (loop (+ index 1)))])))))

(define (%displayed-word word)
  (cond
    [(string-prefix? word "#<path:") (substring word 7 (- (string-length word) 1))]
    [(regexp-match? #rx"^(#<|#[rp]x)" word) word]
    [(regexp-match? #rx"[\"|\\]" word) (%display-string (read (open-input-string word)))]
    [else word]))

(define %quote-prefixes
  '((quote . "'") (quasiquote . "`") (unquote . ",") (unquote-splicing . ",@")
    (syntax . "#'") (quasisyntax . "#`") (unsyntax . "#,") (unsyntax-splicing . "#,@")))

;; The parts of a list, from last to first. `print` ends `(a quote b)` with `. 'b`, and a pretty-printer does not.
(define (%with-plain-tail parts)
  (let ([entry (and (> (length parts) 2)
                    (eq? (%printed-name (cadr parts)) '|.|)
                    (findf (λ (entry) (equal? (cdr entry) (%printed-opener (car parts)))) %quote-prefixes))])
    (if entry
        (list* (car (%printed-parts (car parts))) (%printed-word (symbol->string (car entry)) (car entry)) (cddr parts))
        parts)))

;; `write` spells `(quote x)` out, and a pretty-printer does not.
(define (%abbreviated group)
  (let* ([parts (%printed-parts group)]
         [prefix (and (equal? (%printed-opener group) "(")
                      (= (length parts) 2)
                      (assq (%printed-name (car parts)) %quote-prefixes))])
    (cond
      [(not prefix) group]
      [(and (string-suffix? (cdr prefix) ",") (string-prefix? (%printed-opener (cadr parts)) "@"))
       (%printed-group (string-append (cdr prefix) " ") (cdr parts) "")]
      [else (%printed-group (cdr prefix) (cdr parts) "")])))

;; How a list that does not fit is broken, if it looks like a form. The answer is the number of parts that stay
;; whole beside the head, the style of each part that is aligned after those, and the style of the body. The
;; style `form` looks at a list's head, and `list` does not.
(define (%form-layout parts)
  (define (needing whole aligned body)
    (and (> (length (takef parts (λ (part) (not (eq? (%printed-name part) '|.|))))) (+ whole (length aligned)))
         (list whole aligned body)))
  (case (%printed-name (car parts))
    [(lambda λ define define-macro define-syntax syntax-rules shared unless when) (needing 0 '(list) 'form)]
    [(if set! set!-values) (needing 0 '(form) 'form)]
    [(case class) (needing 0 '(form) 'list)]
    [(let let* letrec let-values let*-values letrec-values let-syntax letrec-syntax let-syntaxes letrec-syntaxes)
     (needing (if (and (pair? (cdr parts)) (%printed-symbol? (cadr parts))) 1 0) '(list) 'form)]
    [(begin begin0) (needing 0 '() 'form)]
    [(do letrec-syntaxes+values) (needing 0 '(list list) 'form)]
    [(module send) (needing 1 '(form) 'form)]
    [(syntax-case instantiate) (needing 1 '(list) 'list)]
    [(make-object) (needing 0 '(list) 'list)]
    [(and or import export require require-for-syntax require-for-template provide link
      public private override rename inherit field init)
     (list 0 (map (λ (part) 'form) (cdr parts)) 'form)]
    [else #f]))

(define (%printed-symbol? node)
  (and (%printed-name node)
       (let ([word (symbol->string (%printed-name node))])
         (not (or (string->number word) (regexp-match? #rx"^([#\"]|[.]$)" word))))))

(define (%lay-out tree port columns)
  (define column 0)
  (define (put marked)
    (define text (%unmarked marked))
    (display text port)
    (for ([character (in-string text)])
      (set! column (if (char=? character #\newline) 0 (+ column 1)))))
  (define (move-to target)
    (when (<= target column) (put "\n"))
    (put (make-string (- target column) #\space)))
  (define (put-whole node)
    (put (%printed-opener node))
    (for ([part (in-list (%printed-parts node))] [index (in-naturals)])
      (when (> index 0) (put " "))
      (put-whole part))
    (put (%printed-closer node)))
  ;; `after` is the width of the brackets that follow the node on its line.
  (define (put-node node style after)
    (let ([parts (%printed-parts node)] [start column])
      (cond
        [(or (null? parts) (<= (+ column (%printed-width node) after) columns)) (put-whole node)]
        [else
         (put (%printed-opener node))
         (cond
           [(equal? (%printed-closer node) "") (put-node (car parts) 'form after)]
           [(equal? (%printed-opener node) %call-opener) (put-list parts 'form -1)]
           [(equal? (%printed-closer node) ">") (put-whole (car parts)) (put-parts (cdr parts) (+ start 1) 'form after)]
           [(and (eq? style 'form) (member (%printed-opener node) '("(" "{"))) (put-form parts start after)]
           [else (put-list parts 'form after)])
         (put (%printed-closer node))])))
  (define (put-first parts style after)
    (put-node (car parts) style (if (null? (cdr parts)) (+ after 1) 0)))
  (define (put-parts parts target style after)
    (when (pair? parts)
      (move-to target)
      (put-first parts style after)
      (put-parts (cdr parts) target style after)))
  (define (put-list parts style after)
    (let ([target column])
      (put-first parts style after)
      (put-parts (cdr parts) target style after)))
  (define (put-form parts start after)
    (let ([layout (%form-layout parts)])
      (cond
        [layout
         (put-whole (%printed-group "" (take parts (+ (car layout) 1)) ""))
         (let loop ([parts (drop parts (+ (car layout) 1))] [styles (cadr layout)] [target (+ column 1)])
           (cond
             [(pair? styles)
              (move-to target)
              (put-first parts (car styles) after)
              (loop (cdr parts) (cdr styles) target)]
             [else (put-parts parts (+ start 2) (caddr layout) after)]))]
        [else (put-list parts (if (memq (%printed-name (car parts)) '(cond case-lambda)) 'list 'form) after)])))
  (put-node tree 'form 0))
