;; Compiles a Racket program for Chez Scheme, without its contracts: scheme --script chez.ss SOURCE OUTPUT
;;
;; All modules become one body, so that Chez sees the whole program, as scvc does. This serves only
;; programs that keep to Scheme and to the few Racket names that are defined here.

(define racket-names
  '((define-syntax struct
      (lambda (form)
        (syntax-case form ()
          [(_ name (field ...) option ...)
           (let ([named (lambda parts
                          (datum->syntax #'name (string->symbol (apply format (syntax->datum parts)))))])
             #`(define-record-type (#,(named "struct:~a" #'name) name #,(named "~a?" #'name))
                 (nongenerative)
                 (sealed #t)
                 (fields #,@(map (lambda (field)
                                   (let ([getter (named "~a-~a" #'name field)])
                                     (if (null? #'(option ...))
                                         #`(immutable #,field #,getter)
                                         #`(mutable #,field #,getter #,(named "set-~a!" getter)))))
                                 #'(field ...)))))])))
    (define-syntax for
      (syntax-rules (in-range)
        [(_ ([i (in-range end)]) body ...) (for ([i (in-range 0 end)]) body ...)]
        [(_ ([i (in-range start end)]) body ...)
         (let ([stop end]) (do ([i start (+ i 1)]) ((>= i stop)) body ...))]))
    (define (current-command-line-arguments) (list->vector (command-line-arguments)))
    (define (exact-nonnegative-integer? x) (and (or (fixnum? x) (bignum? x)) (>= x 0)))
    (define (displayln x) (display x) (newline))
    (define (foldl f result items)
      (if (null? items) result (foldl f (f (car items) result) (cdr items))))
    (define (build-list n f)
      (let next ([i 0]) (if (= i n) '() (let ([item (f i)]) (cons item (next (+ i 1)))))))
    (define (build-vector n f)
      (let ([items (make-vector n)]) (for ([i (in-range n)]) (vector-set! items i (f i))) items))
    (define (make-hash) (make-hashtable equal-hash equal?))
    (define make-hasheqv make-eqv-hashtable)
    (define make-hasheq make-eq-hashtable)
    (define hash-ref hashtable-ref)
    (define hash-set! hashtable-set!)
    (define hash-remove! hashtable-delete!)
    (define hash-count hashtable-size)))

(define (read-forms path)
  (call-with-input-file path
    (lambda (port)
      (when (eqv? (peek-char port) #\#) (get-line port))
      (let next ([forms '()])
        (let ([form (read port)])
          (if (eof-object? form) (reverse forms) (next (cons form forms))))))))

(define (contract-name? name)
  (and (symbol? name)
       (let* ([text (symbol->string name)] [length (string-length text)])
         (and (> length 2) (string=? (substring text (- length 2) length) "/c")))))

(define included '())

(define (append-in-order f items)
  (fold-left (lambda (done item) (append done (f item))) '() items))

;; The forms of a file as definitions, after those of the files that it requires.
(define (definitions-in path)
  (define (include name)
    (if (string? name) (definitions-in (format "~a/~a" (path-parent path) name)) '()))
  (define (definitions form)
    (case (and (pair? form) (car form))
      [(module) (append-in-order definitions (cdddr form))]
      [(provide provide/contract) '()]
      [(require) (append-in-order include (cdr form))]
      [(define) (if (contract-name? (cadr form)) '() (list form))]
      [(struct define-values define-syntax) (list form)]
      [else `((define ,(gensym) (begin ,form #f)))]))
  (if (member path included)
      '()
      (begin (set! included (cons path included))
             (append-in-order definitions (read-forms path)))))

(let ([source (car (command-line-arguments))] [output (cadr (command-line-arguments))])
  (parameterize ([optimize-level 2] [generate-inspector-information #f])
    (compile-to-file `((let () ,@racket-names (let () ,@(definitions-in source) (void)))) output)))
