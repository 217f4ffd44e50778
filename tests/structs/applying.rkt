#lang racket
;; expect: output
;; Structs that are procedures, also under contracts and as contracts, and that are sequences, streams and dictionaries.
(define-syntax-rule (show e ...) (begin (println (with-handlers ([exn:fail? (λ (x) (first (string-split (exn-message x) "\n")))]) e)) ...))
(struct adder (n) #:property prop:procedure (λ (self x [times 1] #:less [less 0]) (- (+ x (* times (adder-n self))) less)))
(struct holder (name f) #:property prop:procedure (struct-field-index f) #:property prop:object-name 0)
(define (gather self . items) items)
(struct gatherer () #:property prop:procedure gather)
(struct twice (f) #:transparent #:property prop:procedure (compose values (λ (self x) ((twice-f self) ((twice-f self) x)))))
(define-values (struct:made make-made made? made-ref made-set!) (make-struct-type 'made #f 1 0 #f '() #f 0))
(show ((adder 1) 2) ((adder 1) 2 10 #:less 5) (apply (gatherer) 1 '(2)) (map (holder 'h (adder 5)) '(1 2)) ((twice (adder 3)) 0)
      ((make-made car) '(1)) (map procedure? (list (adder 1) (holder 1 2) 'no)) (procedure-arity (adder 1))
      (procedure-arity (holder 1 cons)) (procedure-arity (gatherer)) (object-name (holder 'own car)) (adder 1) ((adder 1))
      (sort '(3 1 2) (holder 'less <)) (hash-ref (hash) 1 (gatherer)))

(define/contract (use f x) (-> (-> real? positive?) any/c any) (f x))
(define/contract (either v) (-> (or/c symbol? (-> any/c any) (-> any/c any/c any/c any)) any) (if (symbol? v) v (v 1)))
(define/contract (only-even n) (-> (holder 'even? even?) any) n)
(define (blamed thunk) (with-handlers ([exn:fail:contract:blame? (λ (_) 'blamed)]) (thunk)))
(map blamed (list (λ () (use (adder 1) 1)) (λ () (use (adder -5) 1)) (λ () (use (adder 1) 'a)) (λ () (use (holder 1 cons) 1))
                  (λ () (use 'none 1)) (λ () (either (adder 1))) (λ () (only-even 2)) (λ () (only-even 3))))

(define/contract kept (and/c (-> real? real?) adder?) (adder 7))
(define/contract held (-> pair? any) (holder 'held car))
(show (kept 1) (adder-n kept) (use kept 2) (holder-name held) (holder? car) (held '(1))
      ((impersonate-procedure held (λ (items) (cdr items))) '(1 2)) ((chaperone-procedure (twice add1) values) 1)
      ((contract (parametric->/c (a) (-> a any/c any)) (holder 1 (λ (x y) y)) 'supplier 'user) 1 2))

(struct span (from to) #:property prop:sequence (λ (s) (in-range (span-from s) (span-to s))))
(struct countdown (n)
  #:methods gen:stream
  [(define (stream-empty? c) (zero? (countdown-n c)))
   (define (stream-first c) (countdown-n c))
   (define (stream-rest c) (countdown (sub1 (countdown-n c))))])
(show (for/list ([a (span 1 4)] [b (countdown 9)]) (* a b)) (sequence->list (span 0 2)) (stream? (span 0 1))
      (countdown-n (stream-rest (countdown 3))) (stream->list (stream-append (countdown 2) '(0))) (stream-first (countdown 0)))

(struct shelf (items)
  #:methods gen:dict
  [(define (dict-ref s key [failure (λ () (error "missing"))])
     (cond [(assq key (shelf-items s)) => cdr] [(procedure? failure) (failure)] [else failure]))
   (define (dict-set s key value) (shelf (cons (cons key value) (filter (λ (it) (not (eq? (car it) key))) (shelf-items s)))))
   (define (dict-iterate-first s) (and (pair? (shelf-items s)) (shelf-items s)))
   (define (dict-iterate-next s at) (and (pair? (cdr at)) (cdr at)))
   (define (dict-iterate-key s at) (caar at))
   (define (dict-iterate-value s at) (cdar at))
   (define (dict-empty? s) #t)])
(define full (dict-update (dict-set* (shelf '()) 'a 1 'b 2) 'a add1))
(show (dict? full) (dict-ref full 'a) (dict-ref full 'z 0) (dict-ref full 'z) (dict-has-key? full 'z) (dict->list full) (dict-count full)
      (for/list ([(k v) (in-dict full)]) (list v k)) (dict-empty? full) (dict-mutable? full))
;;> 3
;;> 7
;;> '(1 2)
;;> '(6 7)
;;> 6
;;> 1
;;> '(#t #t #f)
;;> '(1 2)
;;> 2
;;> (arity-at-least 0)
;;> 'own
;;> #<procedure:adder>
;;> "adder: arity mismatch;"
;;> '(1 2 3)
;;> '()
;;> '(2 blamed blamed blamed blamed 2 2 blamed)
;;> 8
;;> 7
;;> 9
;;> 'held
;;> #f
;;> 1
;;> 2
;;> 3
;;> 2
;;> '(9 16 21)
;;> '(0 1)
;;> #f
;;> 2
;;> '(2 1 0)
;;> "stream-first: contract violation"
;;> #t
;;> 2
;;> 0
;;> "missing"
;;> #f
;;> '((a . 2) (b . 2))
;;> 2
;;> '((2 a) (2 b))
;;> #t
;;> #f
